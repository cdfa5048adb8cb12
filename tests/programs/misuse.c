/* Makes the mistake that its argument names, on rank 1. */
#include <mpi.h>
#include <string.h>

static const char *wanted;
static int rank;

#define MISTAKE(name) if (rank == 1 && strcmp(wanted, name) == 0)

int main(int argc, char **argv) {
  int value = 0, pair[2] = {1, -5};
  wanted = argv[1];
  if (strcmp(wanted, "early") == 0) MPI_Comm_size(MPI_COMM_WORLD, &value);
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  MPI_Comm own, others;
  MPI_Comm_dup(MPI_COMM_WORLD, &own);
  MPI_Sendrecv(&own, 1, MPI_INT, 1 - rank, 0, &others, 1, MPI_INT, 1 - rank, 0, own, MPI_STATUS_IGNORE);

  MISTAKE("rank") MPI_Send(&value, 1, MPI_INT, 2, 7, MPI_COMM_WORLD);
  MISTAKE("count") MPI_Send_c(&value, -5000000000, MPI_INT, 0, 0, own);
  MISTAKE("buffer") MPI_Send(NULL, 3, MPI_DOUBLE, 0, 0, own);
  MISTAKE("swapped") MPI_Send(&value, MPI_INT, 1, 0, 0, own);
  MISTAKE("kind") MPI_Send(&value, 1, MPI_SUM, 0, 0, own);
  MISTAKE("foreign") MPI_Comm_size(others, &value);
  MISTAKE("null") MPI_Comm_size(MPI_COMM_NULL, &value);
  MISTAKE("output") MPI_Comm_size(own, NULL);
  MISTAKE("item") MPI_Pready_list(2, pair, MPI_REQUEST_NULL);
  MISTAKE("stale") {
    MPI_Request first, copy, second;
    MPI_Isend(&value, 1, MPI_INT, MPI_PROC_NULL, 0, own, &first);
    copy = first;
    MPI_Wait(&first, MPI_STATUS_IGNORE);
    MPI_Isend(&value, 1, MPI_INT, MPI_PROC_NULL, 0, own, &second);
    MPI_Wait(&copy, MPI_STATUS_IGNORE);
  }
  MISTAKE("port") MPI_Close_port("harbour");

  MPI_Finalize();
  MISTAKE("late") MPI_Send(&value, 1, MPI_INT, 0, 0, MPI_COMM_WORLD);
  return 0;
}
