/* Every rank keeps a shared file and one of its own open at once. */
#include <mpi.h>
#include <stdio.h>

int main(void) {
  const int mode = MPI_MODE_CREATE | MPI_MODE_RDWR | MPI_MODE_DELETE_ON_CLOSE;
  MPI_File own, shared;
  char path[32];
  int rank, got;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_File_set_errhandler(MPI_FILE_NULL, MPI_ERRORS_ARE_FATAL);
  snprintf(path, sizeof path, "part.%d", rank);
  MPI_File_open(MPI_COMM_SELF, path, mode, MPI_INFO_NULL, &own);
  MPI_File_open(MPI_COMM_SELF, "whole", MPI_MODE_CREATE | MPI_MODE_WRONLY, MPI_INFO_NULL, &shared);
  MPI_File_write(own, &rank, 1, MPI_INT, MPI_STATUS_IGNORE);
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_File_read_at(own, 0, &got, 1, MPI_INT, MPI_STATUS_IGNORE);
  MPI_File_write_at(shared, got, "x", 1, MPI_CHAR, MPI_STATUS_IGNORE);
  MPI_File_close(&own);
  MPI_File_close(&shared);
  return MPI_Finalize();
}
