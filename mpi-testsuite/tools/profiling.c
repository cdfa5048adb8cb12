/* A program may replace any MPI_ function and reach the library through PMPI_. */
#define RANKS 2
#include "suite.h"

static int sends;

int MPI_Send(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm) {
  sends++;
  return PMPI_Send(data, count, type, to, tag, comm);
}

CHECK(a_wrapper_sees_the_calls_of_the_program_and_no_others) {
  int value = rank;
  EXPECT_EQUAL(MPI_Pcontrol(1), MPI_SUCCESS);
  if (rank == 1) MPI_Send(&value, 1, MPI_INT, 0, 0, WORLD);
  else PMPI_Recv(&value, 1, MPI_INT, 1, 0, WORLD, MPI_STATUS_IGNORE);
  MPI_Bcast(&value, 1, MPI_INT, 0, WORLD);
  EXPECT_EQUAL(value, 1);
  EXPECT_EQUAL(sends, rank);
}
