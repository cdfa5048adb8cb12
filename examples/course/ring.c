/* Lesson 3. Each rank passes an array to the next. One of these ways is wrong.
 *
 *     ring.c naive|ordered|together BYTES
 */
#include <mpi.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    int rank, size;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    const char *way = argc > 1 ? argv[1] : "naive";
    int bytes = argc > 2 ? atoi(argv[2]) : 1000;
    char *out = calloc(bytes, 1), *in = calloc(bytes, 1);
    int next = (rank + 1) % size, previous = (rank + size - 1) % size;

    if (strcmp(way, "together") == 0) {
        MPI_Sendrecv(out, bytes, MPI_BYTE, next, 0, in, bytes, MPI_BYTE, previous, 0,
                     MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    } else if (strcmp(way, "ordered") == 0 && rank == 0) {
        MPI_Recv(in, bytes, MPI_BYTE, previous, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        MPI_Send(out, bytes, MPI_BYTE, next, 0, MPI_COMM_WORLD);
    } else {
        MPI_Send(out, bytes, MPI_BYTE, next, 0, MPI_COMM_WORLD);
        MPI_Recv(in, bytes, MPI_BYTE, previous, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }

    free(out);
    free(in);
    MPI_Finalize();
    return 0;
}
