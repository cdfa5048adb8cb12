/* Measures a cluster for `smpi calibrate`.
 *
 *     mpicc -O2 measure.c -o measure
 *     mpirun -np 4 --map-by node ./measure [LARGEST_SIZE [ROUNDS]] > cluster.csv
 *
 * Rank 0 works with the first rank of another node, then with the first other rank of its own node,
 * if there is one. All others sleep. Each round takes every size once, in a new random order, so
 * that a passing disturbance is not mistaken for the effect of a size.
 */
#define _POSIX_C_SOURCE 200809L
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_SIZES = 256, TRIPS = 4, MATRIX_ORDER = 128 };

/* Rank 0 and one peer. */
struct pair {
    int leads;
    int other;
    char *buffer;
};

typedef double experiment(const struct pair *pair, int size);

static void send(const struct pair *pair, int size) {
    MPI_Send(pair->buffer, size, MPI_BYTE, pair->other, 0, MPI_COMM_WORLD);
}

static void receive(const struct pair *pair, int size) {
    MPI_Recv(pair->buffer, size, MPI_BYTE, pair->other, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static void round_trip(const struct pair *pair, int size) {
    (pair->leads ? send : receive)(pair, size);
    (pair->leads ? receive : send)(pair, size);
}

static void pause_for(double seconds) {
    struct timespec time = {(time_t)seconds, (long)((seconds - (double)(time_t)seconds) * 1e9)};
    nanosleep(&time, NULL);
}

/* The leader's figure, on both ranks. */
static double agree(const struct pair *pair, double value) {
    if (pair->leads)
        MPI_Send(&value, 1, MPI_DOUBLE, pair->other, 0, MPI_COMM_WORLD);
    else
        MPI_Recv(&value, 1, MPI_DOUBLE, pair->other, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return value;
}

static double one_way_time(const struct pair *pair, int size) {
    round_trip(pair, size);
    double start = MPI_Wtime();
    for (int trip = 0; trip < TRIPS; trip++)
        round_trip(pair, size);
    return (MPI_Wtime() - start) / (2 * TRIPS);
}

/* Long enough for a message of this size to arrive, with a wide margin. */
static double long_delay(const struct pair *pair, int size) {
    return agree(pair, 4 * one_way_time(pair, size));
}

/* How long MPI_Send takes when the receiver is waiting. */
static double send_time(const struct pair *pair, int size) {
    round_trip(pair, size);
    double start = MPI_Wtime();
    (pair->leads ? send : receive)(pair, size);
    return MPI_Wtime() - start;
}

static double isend_time(const struct pair *pair, int size) {
    round_trip(pair, size);
    if (!pair->leads) {
        receive(pair, size);
        return 0;
    }
    MPI_Request request;
    double start = MPI_Wtime();
    MPI_Isend(pair->buffer, size, MPI_BYTE, pair->other, 0, MPI_COMM_WORLD, &request);
    double time = MPI_Wtime() - start;
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return time;
}

/* How long MPI_Recv takes when the message was sent long before. */
static double late_receive_time(const struct pair *pair, int size) {
    double delay = long_delay(pair, size);
    if (!pair->leads) {
        send(pair, size);
        return 0;
    }
    /* A sleep would leave the core cold. */
    double start = MPI_Wtime() + delay;
    while (MPI_Wtime() < start)
        continue;
    start = MPI_Wtime();
    receive(pair, size);
    return MPI_Wtime() - start;
}

/* Whether MPI_Send waits for a late receiver. A disturbance can only make it seem so. */
static int send_blocks(const struct pair *pair, int size) {
    double delay = 2e-3 + 2 * long_delay(pair, size);
    int blocks = 1;
    for (int attempt = 0; attempt < 3; attempt++) {
        round_trip(pair, size);
        double start = MPI_Wtime();
        if (!pair->leads)
            pause_for(delay);
        (pair->leads ? send : receive)(pair, size);
        blocks &= MPI_Wtime() - start > delay / 2;
    }
    return agree(pair, blocks) != 0;
}

/* The least size whose send blocks, or one more than the largest. */
static int blocking_threshold(const struct pair *pair, int largest) {
    int low = 0, high = largest + 1;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (send_blocks(pair, middle))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Both ranks draw the same numbers. */
static int draw(unsigned long long *state, int bound) {
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)((*state >> 33) % (unsigned long long)bound);
}

/* About five sizes in each doubling, mostly not round, and the two beside the threshold. */
static int list_sizes(int *sizes, int largest, int threshold) {
    int count = 0;
    for (int size = 0; size < largest; size += 1 + size / 7)
        sizes[count++] = size;
    sizes[count++] = largest;
    if (threshold > 0 && threshold <= largest) {
        sizes[count++] = threshold - 1;
        sizes[count++] = threshold;
    }
    return count;
}

static void measure(const struct pair *pair, int remote, int largest, int rounds) {
    const struct {
        const char *name;
        experiment *run;
        int any_size;
    } kinds[] = {{remote ? "remote" : "local", one_way_time, 1},
                 {"isend", isend_time, 1},
                 {"send", send_time, 0},
                 {"receive", late_receive_time, 0}};
    int kind_count = remote ? 4 : 1;
    int threshold = remote ? blocking_threshold(pair, largest) : 0;
    if (remote && pair->leads)
        printf("threshold,%d,0\n", threshold);

    int sizes[MOST_SIZES];
    int count = list_sizes(sizes, largest, threshold);
    unsigned long long state = 1;
    for (int round = 0; round < rounds; round++) {
        for (int left = count; left > 0; left--) {
            int chosen = draw(&state, left), size = sizes[chosen];
            sizes[chosen] = sizes[left - 1];
            sizes[left - 1] = size;
            for (int kind = 0; kind < kind_count; kind++) {
                if (size >= threshold && !kinds[kind].any_size)
                    continue;
                double time = kinds[kind].run(pair, size);
                if (pair->leads)
                    printf("%s,%d,%.6e\n", kinds[kind].name, size, time);
            }
        }
    }
}

/* The product by which smpi/host-speed:auto rates the machine that simulates. */
static void time_matrix_products(int rounds) {
    enum { N = MATRIX_ORDER };
    double(*a)[N] = calloc(3 * N, sizeof *a);
    if (!a)
        return;
    double(*b)[N] = a + N, (*c)[N] = b + N;
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            a[i][j] = b[j][i] = 1.0 / (1 + i + j);
    for (int round = 0; round < rounds; round++) {
        double start = MPI_Wtime();
        for (int i = 0; i < N; i++)
            for (int k = 0; k < N; k++)
                for (int j = 0; j < N; j++)
                    c[i][j] += a[i][k] * b[k][j];
        volatile double kept = c[round % N][round % N];
        (void)kept;
        printf("compute,%d,%.6e\n", 2 * N * N * N, MPI_Wtime() - start);
    }
    free(a);
}

/* peers[0] is the first rank on another node than rank 0, peers[1] the next rank on the same. */
static void find_peers(int rank, int ranks, int peers[2]) {
    char own[MPI_MAX_PROCESSOR_NAME] = "", first[MPI_MAX_PROCESSOR_NAME];
    int length;
    MPI_Get_processor_name(own, &length);
    memcpy(first, own, sizeof first);
    MPI_Bcast(first, sizeof first, MPI_CHAR, 0, MPI_COMM_WORLD);
    int offers[2] = {ranks, ranks};
    if (rank != 0)
        offers[strcmp(own, first) == 0] = rank;
    MPI_Allreduce(offers, peers, 2, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
}

/* A barrier that leaves the cores and the memory bus to those who measure. */
static void wait_quietly(void) {
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; pause_for(0.02))
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
}

int main(int argc, char **argv) {
    int rank, ranks, peers[2];
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    long largest = argc > 1 ? atol(argv[1]) : 8 << 20;
    int rounds = argc > 2 ? atoi(argv[2]) : 15;
    char *buffer = largest >= 1024 && largest <= 1 << 30 ? malloc((size_t)largest) : NULL;
    if (ranks < 2 || rounds < 1 || !buffer) {
        if (rank == 0)
            fprintf(stderr, "usage: %s [LARGEST_SIZE [ROUNDS]], on two ranks or more, with a size "
                            "from 1024 to 1073741824 bytes\n", argv[0]);
        MPI_Finalize();
        return 2;
    }
    memset(buffer, 1, (size_t)largest);

    find_peers(rank, ranks, peers);
    if (rank == 0) {
        printf("# smpi-measure 1\nkind,size,seconds\n");
        time_matrix_products(rounds);
    }
    for (int which = 0; which < 2; which++) {
        struct pair pair = {rank == 0, rank == 0 ? peers[which] : 0, buffer};
        if (peers[which] < ranks && (rank == 0 || rank == peers[which]))
            measure(&pair, which == 0, (int)largest, rounds);
        wait_quietly();
    }
    free(buffer);
    MPI_Finalize();
    return 0;
}
