/* An embarrassingly parallel program. Each rank throws batches of darts at a square, and counts
 * those that land in its circle. All batches take equally long, so timing some predicts them all.
 *
 *     smpirun -np 16 darts.c [PERCENT_OF_BATCHES_TO_RUN [DARTS_IN_A_BATCH]]
 */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { BATCHES = 200 };

/* The score holds the hits, then the throws. */
static void throw_darts(long darts, unsigned short seed[3], long score[2]) {
    for (long dart = 0; dart < darts; dart++) {
        double x = erand48(seed), y = erand48(seed);
        score[0] += x * x + y * y < 1;
    }
    score[1] += darts;
}

int main(int argc, char **argv) {
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    int samples = BATCHES * (argc > 1 ? atoi(argv[1]) : 100) / 100;
    long darts = argc > 2 ? atol(argv[2]) : 50000;
    unsigned short seed[3] = {0, rank >> 16, rank};
    long mine[2] = {0, 0}, all[2];
    double start = MPI_Wtime();

    if (samples < BATCHES) {
        SMPI_SAMPLE_LOCAL(int batch = 0, batch < BATCHES, batch++, samples, -1) {
            throw_darts(darts, seed, mine);
        }
    } else {
        for (int batch = 0; batch < BATCHES; batch++)
            throw_darts(darts, seed, mine);
    }

    MPI_Reduce(mine, all, 2, MPI_LONG, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0)
        printf("predicted %.6f s; pi is near %.4f\n", MPI_Wtime() - start, 4.0 * all[0] / all[1]);

    MPI_Finalize();
    return 0;
}
