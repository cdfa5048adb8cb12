/* faults none|heap|global|message|leak|stack KIB: rank 2 makes the mistake. */
#include "common.h"

static int *kept, table[4];

static int recurse(int kib) {
    volatile char frame[1024];
    memset((char *)frame, 1, sizeof frame);
    return kib > 1 ? recurse(kib - 1) + frame[0] : 0;
}

static void misbehave(char **words) {
    volatile int past = 4;
    if (strcmp(words[0], "heap") == 0)
        kept[past] = 1;
    if (strcmp(words[0], "global") == 0)
        table[past] = 1;
    if (strcmp(words[0], "message") == 0)
        MPI_Sendrecv((int[5]){0}, 5, MPI_INT, rank, 0, kept, 5, MPI_INT, rank, 0, MPI_COMM_WORLD,
                     MPI_STATUS_IGNORE);
    if (strcmp(words[0], "leak") == 0)
        kept = NULL;
    if (strcmp(words[0], "stack") == 0)
        recurse(atoi(words[1]));
}

static void work(char **words) {
    if (rank == 2)
        misbehave(words);
}

int main(int argc, char **argv) {
    assert(argc > 1);
    begin();
    kept = malloc(4 * sizeof *kept);
    others_run();
    work(argv + 1);
    exit(end());
}
