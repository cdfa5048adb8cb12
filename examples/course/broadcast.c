/* Lesson 4. Three ways to give rank 0's data to every rank.
 *
 *     broadcast.c flat|tree|pipeline BYTES
 */
#include <mpi.h>
#include <stdlib.h>
#include <string.h>

enum { PIECE = 250000 };
static int rank, size;

static void give(const char *data, int bytes, int to) {
    MPI_Send(data, bytes, MPI_BYTE, to, 0, MPI_COMM_WORLD);
}

static void take(char *data, int bytes, int from) {
    MPI_Recv(data, bytes, MPI_BYTE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

/* Rank 0 serves everyone. */
static void flat(char *data, int bytes) {
    if (rank > 0)
        take(data, bytes, 0);
    else
        for (int other = 1; other < size; other++)
            give(data, bytes, other);
}

/* In each round, every rank that has the data serves one that has not. */
static void tree(char *data, int bytes) {
    for (int served = 1; served < size; served *= 2) {
        if (rank < served && rank + served < size)
            give(data, bytes, rank + served);
        else if (rank >= served && rank < 2 * served)
            take(data, bytes, rank - served);
    }
}

/* Pieces move down a chain. A rank passes one on while it receives the next. */
static void pipeline(char *data, int bytes) {
    MPI_Request sent = MPI_REQUEST_NULL;
    for (int at = 0; at < bytes; at += PIECE) {
        int piece = bytes - at < PIECE ? bytes - at : PIECE;
        if (rank > 0)
            take(data + at, piece, rank - 1);
        MPI_Wait(&sent, MPI_STATUS_IGNORE);
        if (rank + 1 < size)
            MPI_Isend(data + at, piece, MPI_BYTE, rank + 1, 0, MPI_COMM_WORLD, &sent);
    }
    MPI_Wait(&sent, MPI_STATUS_IGNORE);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    const char *way = argc > 1 ? argv[1] : "flat";
    int bytes = argc > 2 ? atoi(argv[2]) : 1000;
    char *data = calloc(bytes, 1);

    if (strcmp(way, "tree") == 0)
        tree(data, bytes);
    else if (strcmp(way, "pipeline") == 0)
        pipeline(data, bytes);
    else
        flat(data, bytes);

    free(data);
    MPI_Finalize();
    return 0;
}
