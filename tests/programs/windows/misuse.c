/* misuse NAME: rank 0 makes the mistake of that name, on a window of four ints. */
#include <mpi.h>
#include <string.h>

#define MISTAKE(name) if (rank == 0 && strcmp(argv[1], name) == 0)

int main(int argc, char **argv) {
  int rank, cells[4] = {0}, data[2] = {1, 2};
  MPI_Win win, dynamic;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Win_create(cells, sizeof cells, sizeof *cells, MPI_INFO_NULL, MPI_COMM_WORLD, &win);
  MPI_Win_create_dynamic(MPI_INFO_NULL, MPI_COMM_WORLD, &dynamic);
  MISTAKE("no-epoch") MPI_Get(data, 1, MPI_INT, 1, 0, 1, MPI_INT, win);

  MPI_Win_fence(0, win);
  MISTAKE("bytes") MPI_Put(data, 1, MPI_INT, 1, sizeof(int), 1, MPI_INT, win);
  MISTAKE("too-much") MPI_Put(data, 2, MPI_INT, 1, 0, 1, MPI_INT, win);
  MISTAKE("other-type") MPI_Put(data, 1, MPI_INT, 1, 0, 1, MPI_FLOAT, win);
  MPI_Win_fence(0, win);
  MISTAKE("no-last-fence") MPI_Put(data, 1, MPI_INT, 1, 0, 1, MPI_INT, win);

  MISTAKE("wrong-lock") {
    MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, win);
    MPI_Put(data, 1, MPI_INT, 1, 0, 1, MPI_INT, win);
  }
  MISTAKE("unattached") {
    MPI_Win_lock_all(0, dynamic);
    MPI_Put(data, 1, MPI_INT, 1, 64, 1, MPI_INT, dynamic);
  }
  MPI_Win_free(&dynamic);
  MPI_Win_free(&win);

  if (strcmp(argv[1], "two-hosts") == 0) {
    int *shared;
    MPI_Win_allocate_shared(sizeof *shared, 1, MPI_INFO_NULL, MPI_COMM_WORLD, &shared, &win);
    MPI_Win_free(&win);
  }
  return MPI_Finalize();
}
