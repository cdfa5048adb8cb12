/* Computes pi as the area under 4 / (1 + x^2) from 0 to 1. The ranks take the strips in turn, and
 * a reduction adds their sums up.
 *
 *     smpirun -np 8 pi.c [STRIPS]
 */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int rank, size;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);

    long strips = argc > 1 ? atol(argv[1]) : 50000000;
    double start = MPI_Wtime();

    double area = 0;
    for (long strip = rank; strip < strips; strip += size) {
        double x = (strip + 0.5) / strips;
        area += 4 / (1 + x * x) / strips;
    }

    double pi;
    MPI_Reduce(&area, &pi, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0)
        printf("pi = %.10f, from %d ranks in %.6f s\n", pi, size, MPI_Wtime() - start);

    MPI_Finalize();
    return 0;
}
