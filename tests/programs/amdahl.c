/* Computes a serial billion flops, then a share of the billions given. Fails on three ranks. */
#include <mpi.h>
#include <smpi/smpi.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks == 3)
        fputs("not on three ranks\n", stderr);
    smpi_execute_flops(1e9 + 1e9 * atof(argv[1]) / ranks);
    MPI_Finalize();
    return ranks == 3;
}
