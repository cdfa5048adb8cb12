/* Shows what reaches each rank: its host, its arguments and the number of ranks. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int rank, length;
    char host[MPI_MAX_PROCESSOR_NAME];
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Get_processor_name(host, &length);
    printf("%d/%s on %s", rank, getenv("SMPI_GLOBAL_SIZE"), host);
    for (int index = 1; index < argc; index++)
        printf(" [%s]", argv[index]);
    printf("\n");
    MPI_Finalize();
    return 0;
}
