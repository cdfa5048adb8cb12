/* Lesson 5. Heat spreads over a square plate from its hot top edge. Each rank has a band of rows.
 *
 *     heat.c [SIDE]
 */
#include <mpi.h>
#include <smpi/smpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 20 };

int main(int argc, char **argv) {
    int rank, size;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    int side = argc > 1 ? atoi(argv[1]) : 1024;
    int rows = side / size + (rank < side % size);
    int above = rank > 0 ? rank - 1 : MPI_PROC_NULL;
    int below = rank + 1 < size ? rank + 1 : MPI_PROC_NULL;

    /* Rows 1 to `rows` are this rank's. The first and the last are copies of its neighbours'. */
    double(*now)[side] = calloc(rows + 2, sizeof *now);
    double(*next)[side] = calloc(rows + 2, sizeof *next);
    for (int x = 0; rank == 0 && x < side; x++)
        now[0][x] = next[0][x] = 100;

    for (int step = 0; step < STEPS; step++) {
        MPI_Sendrecv(now[1], side, MPI_DOUBLE, above, 0, now[rows + 1], side, MPI_DOUBLE, below, 0,
                     MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        MPI_Sendrecv(now[rows], side, MPI_DOUBLE, below, 0, now[0], side, MPI_DOUBLE, above, 0,
                     MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        for (int y = 1; y <= rows; y++)
            for (int x = 1; x < side - 1; x++)
                next[y][x] = (now[y - 1][x] + now[y + 1][x] + now[y][x - 1] + now[y][x + 1]) / 4;
        smpi_execute_flops(4.0 * rows * side);
        void *spare = now;
        now = next;
        next = spare;
    }

    double heat = 0, total;
    for (int y = 1; y <= rows; y++)
        for (int x = 0; x < side; x++)
            heat += now[y][x];
    MPI_Reduce(&heat, &total, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0)
        printf("mean temperature %.6f\n", total / side / side);

    free(now);
    free(next);
    MPI_Finalize();
    return 0;
}
