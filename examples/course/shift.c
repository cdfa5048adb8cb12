/* Lesson 6. All at once, each rank sends a megabyte to the rank DISTANCE places further on.
 *
 *     shift.c [DISTANCE]
 */
#include <mpi.h>
#include <stdlib.h>

enum { BYTES = 1000000 };

int main(int argc, char **argv) {
    int rank, size;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    int distance = (argc > 1 ? atoi(argv[1]) : 1) % size;
    char *out = calloc(BYTES, 1), *in = calloc(BYTES, 1);

    int to = (rank + size + distance) % size, from = (rank + size - distance) % size;
    MPI_Sendrecv(out, BYTES, MPI_BYTE, to, 0, in, BYTES, MPI_BYTE, from, 0, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);

    free(out);
    free(in);
    MPI_Finalize();
    return 0;
}
