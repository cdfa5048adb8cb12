/* Makes one kind of call, named by its argument, with sizes and computation that differ from rank
 * to rank, so that a trace which loses anything replays to another time. */
#include <smpi/smpi.h>

#define WORLD MPI_COMM_WORLD
#define NO_STATUS MPI_STATUS_IGNORE
enum { MAX_RANKS = 8, SMALL = 500, LARGE = 30000 };

static int rank, size, next, previous;
static double *out, *in;

static void work(void) { smpi_execute_flops(1234567.89 * (1 + (rank * 3) % size)); }

static void blocking(void) {
    if (rank % 2 == 0 && rank + 1 < size) {
        MPI_Send(out, SMALL, MPI_DOUBLE, rank + 1, 1, WORLD);
        MPI_Recv(in, LARGE, MPI_INT, rank + 1, 2, WORLD, NO_STATUS);
    } else if (rank % 2 == 1) {
        MPI_Recv(in, LARGE, MPI_DOUBLE, rank - 1, 1, WORLD, NO_STATUS);
        MPI_Send(out, LARGE, MPI_INT, rank - 1, 2, WORLD);
    }
}

static void exchanges(void) {
    int above = next == 0 ? MPI_PROC_NULL : next, below = rank == 0 ? MPI_PROC_NULL : previous;
    MPI_Sendrecv(out, LARGE, MPI_DOUBLE, next, 0, in, LARGE, MPI_DOUBLE, previous, 0, WORLD, NO_STATUS);
    work();
    MPI_Sendrecv(out, SMALL, MPI_DOUBLE, above, 7, in, LARGE, MPI_DOUBLE, below, 7, WORLD, NO_STATUS);
    MPI_Sendrecv_replace(in, LARGE, MPI_FLOAT, previous, 3, next, 3, WORLD, NO_STATUS);
}

static void post(MPI_Request requests[4]) {
    MPI_Irecv(in, LARGE, MPI_DOUBLE, previous, 1, WORLD, &requests[0]);
    MPI_Irecv(in + LARGE, SMALL, MPI_DOUBLE, next, 2, WORLD, &requests[1]);
    MPI_Isend(out, LARGE, MPI_DOUBLE, next, 1, WORLD, &requests[2]);
    MPI_Isend(out, SMALL, MPI_DOUBLE, previous, 2, WORLD, &requests[3]);
}

static void waits(void) {
    MPI_Request requests[4];
    MPI_Status statuses[4];
    post(requests);
    MPI_Waitall(4, requests, statuses);
    post(requests);
    MPI_Waitall(2, requests, statuses);
    work();
    MPI_Waitall(4, requests, statuses);
    post(requests);
    for (int index, left = 4; left > 0; left--, work())
        MPI_Waitany(4, requests, &index, NO_STATUS);
}

static void tests(void) {
    MPI_Request requests[4];
    MPI_Status statuses[4];
    int done = 0, index, indices[4];
    for (post(requests); !done;)
        MPI_Test(&requests[0], &done, NO_STATUS);
    for (done = 0; !done;)
        MPI_Testall(4, requests, &done, statuses);
    post(requests);
    do
        MPI_Testany(4, requests, &index, &done, NO_STATUS);
    while (!done || index != MPI_UNDEFINED);
    for (post(requests); done != MPI_UNDEFINED;)
        MPI_Waitsome(4, requests, &done, indices, statuses);
}

static void wildcards(void) {
    if (rank > 0)
        MPI_Send(out, LARGE / rank, MPI_DOUBLE, 0, rank, WORLD);
    for (int left = size - 1; rank == 0 && left > 0; left--, work())
        MPI_Recv(in, LARGE, MPI_DOUBLE, MPI_ANY_SOURCE, MPI_ANY_TAG, WORLD, NO_STATUS);
}

static void probes(void) {
    MPI_Request request;
    MPI_Message message;
    MPI_Isend(out, LARGE, MPI_DOUBLE, next, 4, WORLD, &request);
    MPI_Probe(previous, 4, WORLD, NO_STATUS);
    MPI_Mprobe(previous, MPI_ANY_TAG, WORLD, &message, NO_STATUS);
    MPI_Mrecv(in, LARGE, MPI_DOUBLE, &message, NO_STATUS);
    MPI_Wait(&request, NO_STATUS);
}

static void derived(void) {
    MPI_Datatype column;
    MPI_Type_vector(LARGE, 1, 2, MPI_DOUBLE, &column);
    MPI_Type_commit(&column);
    MPI_Sendrecv(out, 1, column, next, 0, in, LARGE, MPI_DOUBLE, previous, 0, WORLD, NO_STATUS);
    MPI_Bcast(in, 1, column, 1, WORLD);
    MPI_Allreduce(out, in, SMALL, MPI_DOUBLE_INT, MPI_MAXLOC, WORLD);
    MPI_Type_free(&column);
}

static void collectives_on(MPI_Comm comm) {
    int me, members, counts[MAX_RANKS], sent[MAX_RANKS], offsets[MAX_RANKS];
    MPI_Comm_rank(comm, &me);
    MPI_Comm_size(comm, &members);
    for (int peer = 0; peer < members; peer++) {
        counts[peer] = SMALL * (peer + 1) * (peer + 1);
        sent[peer] = SMALL * (me + peer + 1);
        offsets[peer] = LARGE * peer;
    }
    int root = members - 1;
    MPI_Barrier(comm), work();
    MPI_Bcast(in, LARGE, MPI_FLOAT, root, comm), work();
    MPI_Reduce(out, in, LARGE, MPI_INT, MPI_SUM, root, comm);
    MPI_Allreduce(MPI_IN_PLACE, in, SMALL, MPI_DOUBLE, MPI_MAX, comm), work();
    MPI_Scan(out, in, SMALL, MPI_LONG, MPI_SUM, comm);
    MPI_Exscan(out, in, LARGE, MPI_SHORT, MPI_SUM, comm);
    MPI_Gather(me == root ? MPI_IN_PLACE : out, SMALL, MPI_INT, in, SMALL, MPI_INT, root, comm);
    MPI_Scatter(out, LARGE, MPI_INT, in, LARGE, MPI_INT, root, comm), work();
    MPI_Gatherv(out, counts[me], MPI_INT, in, counts, offsets, MPI_INT, root, comm);
    MPI_Scatterv(out, counts, offsets, MPI_INT, in, counts[me], MPI_INT, 0, comm);
    MPI_Allgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, in, SMALL, MPI_DOUBLE, comm);
    MPI_Allgatherv(out, counts[me], MPI_INT, in, counts, offsets, MPI_INT, comm), work();
    MPI_Alltoall(out, SMALL, MPI_DOUBLE, in, SMALL, MPI_DOUBLE, comm);
    MPI_Alltoallv(out, sent, offsets, MPI_INT, in, sent, offsets, MPI_INT, comm);
    MPI_Reduce_scatter(out, in, counts, MPI_INT, MPI_SUM, comm);
    MPI_Reduce_scatter_block(out, in, SMALL, MPI_INT, MPI_SUM, comm);
}

static void collectives(void) { collectives_on(WORLD); }

/* The rest needs an extended trace. */

static void communicators(void) {
    MPI_Comm half, copy, ring;
    MPI_Comm_split(WORLD, rank % 2, -rank, &half);
    collectives_on(half);
    MPI_Comm_dup(half, &copy);
    MPI_Sendrecv_replace(in, SMALL, MPI_INT, 0, 0, MPI_PROC_NULL, 0, copy, NO_STATUS);
    int me, members, periodic = 1;
    MPI_Comm_rank(copy, &me);
    MPI_Comm_size(copy, &members);
    for (int peer = 0; me == 0 && peer < members; peer++)
        MPI_Recv(in, SMALL, MPI_INT, MPI_ANY_SOURCE, 0, copy, NO_STATUS);
    MPI_Cart_create(WORLD, 1, &size, &periodic, 0, &ring);
    MPI_Barrier(ring);
    MPI_Barrier(MPI_COMM_SELF);
}

static void overlap(void) {
    MPI_Request requests[2];
    MPI_Ibcast(out, LARGE, MPI_DOUBLE, 0, WORLD, &requests[0]);
    MPI_Iallreduce(MPI_IN_PLACE, in, SMALL, MPI_DOUBLE, MPI_SUM, WORLD, &requests[1]);
    work();
    for (int done = 0; !done;)
        MPI_Test(&requests[1], &done, NO_STATUS);
    MPI_Wait(&requests[0], NO_STATUS);
}

static void modes(void) {
    MPI_Request receive, send, unwanted;
    MPI_Irecv(in + LARGE, 1, MPI_INT, previous, 99, WORLD, &unwanted);
    MPI_Recv_init(in, LARGE, MPI_DOUBLE, previous, 5, WORLD, &receive);
    MPI_Send_init(out, LARGE, MPI_DOUBLE, next, 5, WORLD, &send);
    MPI_Start(&receive), MPI_Start(&send), work();
    MPI_Wait(&send, NO_STATUS), MPI_Wait(&receive, NO_STATUS);
    MPI_Start(&receive);
    MPI_Ssend(out, 1, MPI_DOUBLE, next, 5, WORLD);
    MPI_Wait(&receive, NO_STATUS);
    MPI_Cancel(&unwanted), MPI_Wait(&unwanted, NO_STATUS);
    MPI_Request_free(&send), MPI_Request_free(&receive);
    usleep(700 * rank), MPI_Wtime();
}

#define KIND(name) {#name, name}
static const struct {
    const char *name;
    void (*run)(void);
} KINDS[] = {KIND(blocking), KIND(exchanges),   KIND(waits),         KIND(tests),
             KIND(wildcards), KIND(probes),     KIND(derived),       KIND(collectives),
             KIND(overlap),  KIND(modes),       KIND(communicators)};

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(WORLD, &rank);
    MPI_Comm_size(WORLD, &size);
    next = (rank + 1) % size, previous = (rank + size - 1) % size;
    out = calloc(MAX_RANKS * LARGE, sizeof *out), in = calloc(MAX_RANKS * LARGE, sizeof *in);

    size_t kind = 0;
    while (strcmp(KINDS[kind].name, argv[1]) != 0)
        assert(++kind < sizeof KINDS / sizeof *KINDS);
    for (int round = 0; round < 2; round++) {
        work();
        KINDS[kind].run();
    }
    work();
    MPI_Finalize();
    return 0;
}
