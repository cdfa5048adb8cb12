/* Rank 0 frees the requests of large sends, finalises and frees their buffer, all before rank 1
 * receives them. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MESSAGES = 9, LENGTH = 100000 };

int main(int argc, char **argv) {
  int rank, wrong = 0, (*data)[LENGTH] = calloc(MESSAGES, sizeof *data);
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 1) sleep(1);
  for (int tag = 0; tag < MESSAGES; tag++) {
    if (rank == 0) {
      MPI_Request request;
      for (int i = 0; i < LENGTH; i++) data[tag][i] = tag + i;
      MPI_Isend(data[tag], LENGTH, MPI_INT, 1, tag, MPI_COMM_WORLD, &request);
      MPI_Request_free(&request);
    } else {
      MPI_Recv(data[tag], LENGTH, MPI_INT, 0, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
      for (int i = 0; i < LENGTH; i++) wrong += data[tag][i] != tag + i;
    }
  }
  MPI_Finalize();
  free(data);
  if (rank == 1) printf("%d wrong\n", wrong);
  return 0;
}
