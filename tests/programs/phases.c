/* Four ranks time four phases, each bound by another part of the platform. */
#include <mpi.h>
#include <smpi/smpi.h>
#include <stdio.h>

static char buffer[100000];

static void phase(const char *name, int pairs, int size, double flops) {
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Barrier(MPI_COMM_WORLD);
    double start = MPI_Wtime();
    smpi_execute_flops(flops);
    for (int trip = 0; trip < 4 && rank < 2 * pairs; trip++) {
        if ((rank + trip) % 2 == 0)
            MPI_Send(buffer, size, MPI_BYTE, rank ^ 1, 0, MPI_COMM_WORLD);
        else
            MPI_Recv(buffer, size, MPI_BYTE, rank ^ 1, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    if (rank == 0)
        printf("%s %.9g\n", name, MPI_Wtime() - start);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    phase("small", 1, 8, 0);
    phase("large", 1, sizeof buffer, 0);
    phase("crowded", 2, sizeof buffer, 0);
    phase("computing", 1, 1000, 1e6);
    MPI_Finalize();
    return 0;
}
