/* A stencil on a grid of ranks, whose middle has more to compute.
   Usage: halo [STEPS [HALO_BYTES [STEPS_BETWEEN_REDUCTIONS]]] */
#include <math.h>
#include <mpi.h>
#include <smpi/smpi.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  int steps = argc > 1 ? atoi(argv[1]) : 6;
  int bytes = argc > 2 ? atoi(argv[2]) : 40000;
  int period = argc > 3 ? atoi(argv[3]) : 3;

  int rank, size, sides[2] = {0, 0};
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  MPI_Dims_create(size, 2, sides);
  int width = sides[1], row = rank / width, column = rank % width;
  int neighbours[4] = {
      row > 0 ? rank - width : MPI_PROC_NULL,
      row + 1 < sides[0] ? rank + width : MPI_PROC_NULL,
      column > 0 ? rank - 1 : MPI_PROC_NULL,
      column + 1 < width ? rank + 1 : MPI_PROC_NULL,
  };
  char *halo = SMPI_SHARED_MALLOC(8 * (size_t)bytes);

  for (int step = 1; step <= steps; step++) {
    double x = (column + 0.5) / width - 0.3, y = (row + 0.5) / sides[0] - (double)step / (steps + 1);
    smpi_execute_flops(3e6 * (1 + 1.5 * exp(-12 * (x * x + y * y))));

    MPI_Request requests[8];
    for (int side = 0; side < 4; side++) {
      char *in = halo + 2 * side * bytes, *out = in + bytes;
      MPI_Irecv(in, bytes, MPI_BYTE, neighbours[side], 0, MPI_COMM_WORLD, &requests[side]);
      MPI_Isend(out, bytes, MPI_BYTE, neighbours[side], 0, MPI_COMM_WORLD, &requests[4 + side]);
    }
    MPI_Waitall(8, requests, MPI_STATUSES_IGNORE);

    double change = 1.0 / step, residual;
    if (step % period == 0)
      MPI_Allreduce(&change, &residual, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  }
  SMPI_SHARED_FREE(halo);
  MPI_Finalize();
  return 0;
}
