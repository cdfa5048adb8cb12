/* What the programs of this folder share. They check themselves, and print little. */
#include <assert.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int rank, size;

static inline void begin(void) {
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
}

/* Every other rank runs before this one goes on. */
static inline void others_run(void) {
    MPI_Barrier(MPI_COMM_WORLD);
}

static inline int sum_over_ranks(int mine) {
    int sum;
    MPI_Allreduce(&mine, &sum, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    return sum;
}

/* Rank 0 tells how many ranks have come this far. */
static inline int end(void) {
    int count = sum_over_ranks(1);
    if (rank == 0)
        printf("%d ranks passed\n", count);
    return MPI_Finalize();
}
