/* A data-traffic program. The ranks exchange large arrays along the edges of a hypercube, and never
 * look at them. So the arrays can be folded, which saves their memory and changes no prediction.
 *
 *     smpirun -np 64 traffic.c plain|shared [MIB]
 */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    int rank, size;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);

    int shared = argc > 1 && strcmp(argv[1], "shared") == 0;
    int bytes = (argc > 2 ? atoi(argv[2]) : 8) << 20;
    char *out = shared ? SMPI_SHARED_MALLOC(bytes) : malloc(bytes);
    char *in = shared ? SMPI_SHARED_MALLOC(bytes) : malloc(bytes);
    memset(out, rank, bytes);

    MPI_Barrier(MPI_COMM_WORLD);
    double start = MPI_Wtime();
    for (int bit = 1; bit < size; bit *= 2) {
        int peer = (rank ^ bit) < size ? rank ^ bit : MPI_PROC_NULL;
        MPI_Sendrecv(out, bytes, MPI_BYTE, peer, 0, in, bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD,
                     MPI_STATUS_IGNORE);
    }
    MPI_Barrier(MPI_COMM_WORLD);
    if (rank == 0)
        printf("predicted %.9f s of communication\n", MPI_Wtime() - start);

    SMPI_SHARED_FREE(out);
    SMPI_SHARED_FREE(in);
    MPI_Finalize();
    return 0;
}
