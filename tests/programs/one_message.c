/* Rank 0 sends rank 1 as many bytes as the argument says. Rank 1 prints when it has them. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    int bytes = atoi(argv[1]);
    char *message = calloc(bytes, 1);
    if (rank == 0) {
        MPI_Send(message, bytes, MPI_BYTE, 1, 0, MPI_COMM_WORLD);
    } else if (rank == 1) {
        MPI_Recv(message, bytes, MPI_BYTE, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        printf("received at %.9e\n", MPI_Wtime());
    }
    free(message);
    MPI_Finalize();
    return 0;
}
