/* Two bursts of computation: from line 8 to line 10, and from line 11 to line 13. */
#include <mpi.h>
#include <stdio.h>

#define WORK() for (volatile int i = 0; i < 100000; i++)

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  WORK();
  double first = MPI_Wtime();
  MPI_Barrier(MPI_COMM_WORLD);
  WORK();
  MPI_Barrier(MPI_COMM_WORLD);
  printf("first %.9f second %.9f\n", first, MPI_Wtime() - first);
  return MPI_Finalize();
}
