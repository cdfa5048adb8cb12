/* Lesson 2. Rank 0 sends a message, rank 1 sends it back, and half the time is one way. */
#include <mpi.h>
#include <stdio.h>

enum { LARGEST = 10000000 };
static char message[LARGEST];

int main(int argc, char **argv) {
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0)
        printf("   bytes  one way (us)    MB/s\n");

    for (int bytes = 10; bytes <= LARGEST; bytes *= 10) {
        if (rank == 0) {
            double start = MPI_Wtime();
            MPI_Send(message, bytes, MPI_BYTE, 1, 0, MPI_COMM_WORLD);
            MPI_Recv(message, bytes, MPI_BYTE, 1, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
            double one_way = (MPI_Wtime() - start) / 2;
            printf("%8d  %12.1f  %6.1f\n", bytes, one_way * 1e6, bytes / one_way / 1e6);
        } else if (rank == 1) {
            MPI_Recv(message, bytes, MPI_BYTE, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
            MPI_Send(message, bytes, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
        }
    }

    MPI_Finalize();
    return 0;
}
