/* The communication patterns of four IMB-P2P benchmarks, for simulation.
 *
 *     p2p pingpong|pingping|birandom|stencil FROM TO TOUCH DRAW MEET
 *
 * Prints the rate of all ranks together in MB/s, for sizes that double from FROM to TO KiB. The time
 * that the benchmarks spend outside the network is charged in flops:
 *
 *     TOUCH  for each byte of a message over 64 KiB, which is written before it is sent and read when
 *            it has come. Smaller ones have just been copied, and are in the cache.
 *     DRAW   for each random pair, which every rank draws.
 *     MEET   for each change of partner.
 *
 * A simulation has no noise to average out, so a few rounds stand for the benchmarks' thousands.
 */
#include <mpi.h>
#include <simgrid/host.h>
#include <smpi/smpi.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KIB = 1 << 10, CACHED = 64 * KIB, MOST_SIZES = 13, LARGEST = KIB << (MOST_SIZES - 1) };
enum { RANKS_PER_NODE = 6, NEIGHBOURS = 4 };

/* The rounds of one size. The last keeps the links busy until every rank has read its clock. */
enum { WARM_UP = 2, TIMED = 4, ROUNDS = WARM_UP + TIMED + 1, MOST_TURNS = 16 * ROUNDS };

/* More than the rounds of any size take. */
enum { SECONDS_APART = 10 };

struct benchmark {
    int rank, ranks;
    double touch, draw, meet;
    /* How far this rank falls behind, as a fraction of a round. */
    double lag;
    char *out, *in;
    /* This rank's part in the random pairs: in which draw it meets whom. */
    struct turn {
        int draw, partner;
    } turns[MOST_TURNS];
    int turn_count;
};

static int opposite(const struct benchmark *b) { return (b->rank + b->ranks / 2) % b->ranks; }

static double touching(const struct benchmark *b, int size) {
    return size > CACHED ? b->touch * size : 0;
}

static void exchange(const struct benchmark *b, int partner, int size, double other_work) {
    MPI_Request request;
    smpi_execute_flops(touching(b, size) + other_work);
    MPI_Irecv(b->in, size, MPI_BYTE, partner, 0, MPI_COMM_WORLD, &request);
    MPI_Send(b->out, size, MPI_BYTE, partner, 0, MPI_COMM_WORLD);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

static void ping_ping(const struct benchmark *b, int size, int round) {
    (void)round;
    exchange(b, opposite(b), size, 0);
}

static void ping_pong(const struct benchmark *b, int size, int round) {
    (void)round;
    for (int half = 0; half < 2; half++) {
        if ((b->rank < b->ranks / 2) == (half == 0)) {
            smpi_execute_flops(touching(b, size));
            MPI_Send(b->out, size, MPI_BYTE, opposite(b), 0, MPI_COMM_WORLD);
        } else {
            MPI_Recv(b->in, size, MPI_BYTE, opposite(b), 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        }
    }
}

/* A round draws as many pairs as there are ranks. */
static void birandom(const struct benchmark *b, int size, int round) {
    for (int at = 0; at < b->turn_count; at++) {
        const struct turn *turn = &b->turns[at];
        int skipped = turn->draw - (at > 0 ? turn[-1].draw : 0);
        if (turn->draw / b->ranks == round)
            exchange(b, turn->partner, size, b->draw * skipped + b->meet);
    }
}

static int random_below(uint64_t *state, int bound) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (int)((*state >> 32) * (uint64_t)bound >> 32);
}

/* The same for a rank and its opposite. */
static double draw_lag(const struct benchmark *b) {
    uint64_t state = 2;
    for (int pair = 0; pair < b->rank % (b->ranks / 2); pair++)
        random_below(&state, 1);
    return random_below(&state, 1000) / 1000.0;
}

static void draw_pairs(struct benchmark *b) {
    uint64_t state = 1;
    for (int draw = 0; draw < ROUNDS * b->ranks; draw++) {
        int first = random_below(&state, b->ranks), second = random_below(&state, b->ranks - 1);
        second += second >= first;
        if ((b->rank == first || b->rank == second) && b->turn_count < MOST_TURNS)
            b->turns[b->turn_count++] = (struct turn){draw, first + second - b->rank};
    }
}

/* Ranks fill the rows of the squarest torus that is at least as wide as high. */
static void stencil(const struct benchmark *b, int size, int round) {
    (void)round;
    int height = 1;
    for (int rows = 1; rows * rows <= b->ranks; rows++)
        if (b->ranks % rows == 0)
            height = rows;
    int width = b->ranks / height, x = b->rank % width, row = b->rank - x;
    int peers[NEIGHBOURS] = {row + (x + width - 1) % width, row + (x + 1) % width,
                             (b->rank + b->ranks - width) % b->ranks, (b->rank + width) % b->ranks};
    MPI_Request requests[2 * NEIGHBOURS];
    smpi_execute_flops(NEIGHBOURS * touching(b, size));
    for (int i = 0; i < NEIGHBOURS; i++)
        MPI_Irecv(b->in + i * LARGEST, size, MPI_BYTE, peers[i], 0, MPI_COMM_WORLD, &requests[i]);
    for (int i = 0; i < NEIGHBOURS; i++)
        MPI_Isend(b->out, size, MPI_BYTE, peers[i], 0, MPI_COMM_WORLD, &requests[NEIGHBOURS + i]);
    MPI_Waitall(2 * NEIGHBOURS, requests, MPI_STATUSES_IGNORE);
}

static const struct pattern {
    const char *name;
    void (*run)(const struct benchmark *b, int size, int round);
    enum { FIXED_PAIRS, RANDOM_PAIRS, GRID } partners;
    /* For each rank, in a round. */
    int messages;
} PATTERNS[] = {
    {"pingpong", ping_pong, FIXED_PAIRS, 1},
    {"pingping", ping_ping, FIXED_PAIRS, 1},
    {"birandom", birandom, RANDOM_PAIRS, 2},
    {"stencil", stencil, GRID, NEIGHBOURS},
};

static void pause_for(double seconds) {
    smpi_execute_flops(seconds * sg_host_get_speed(sg_host_self()));
}

static double seconds_per_round(const struct benchmark *b, const struct pattern *pattern, int size,
                                double date) {
    /* Unlike a barrier, a common date starts all ranks at once, whatever the model. */
    pause_for(date - MPI_Wtime());
    double ends[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        pattern->run(b, size, round);
        ends[round] = MPI_Wtime();
        /* Real pairs drift apart, so that some compute or receive while others send. Without noise
         * they would stay in step for ever. */
        if (round == 0 && pattern->partners == FIXED_PAIRS)
            pause_for(b->lag * (ends[0] - date));
    }
    return (ends[WARM_UP + TIMED - 1] - ends[WARM_UP - 1]) / TIMED;
}

/* The benchmarks time their slowest rank. Over a long run, ranks that share a node or take turns
 * with one another keep one pace, and over a short one their mean is the better estimate of it. */
static double slowest_pace(double (*seconds)[MOST_SIZES], int column, int ranks, int group) {
    double slowest = 0;
    for (int first = 0; first < ranks; first += group) {
        double sum = 0;
        for (int rank = first; rank < first + group; rank++)
            sum += seconds[rank][column];
        slowest = sum > slowest ? sum : slowest;
    }
    return slowest / group;
}

static void print_rates(const struct benchmark *b, const struct pattern *pattern, int from, int to) {
    double own[MOST_SIZES] = {0};
    double(*all)[MOST_SIZES] = b->rank == 0 ? calloc(b->ranks, sizeof own) : NULL;
    int count = 0;
    for (; from << count <= to; count++)
        own[count] = seconds_per_round(b, pattern, from << count, SECONDS_APART * (count + 1));
    MPI_Gather(own, MOST_SIZES, MPI_DOUBLE, all, MOST_SIZES, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    int group = pattern->partners == RANDOM_PAIRS ? b->ranks : RANKS_PER_NODE;
    for (int i = 0; all && i < count; i++) {
        double bytes = (double)b->ranks * pattern->messages * (from << i);
        printf("%d %.7g\n", from << i, bytes / slowest_pace(all, i, b->ranks, group) / 1e6);
    }
    free(all);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    struct benchmark b = {0};
    MPI_Comm_rank(MPI_COMM_WORLD, &b.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &b.ranks);
    const struct pattern *pattern = NULL;
    for (size_t i = 0; argc == 7 && i < sizeof PATTERNS / sizeof *PATTERNS; i++)
        if (strcmp(argv[1], PATTERNS[i].name) == 0)
            pattern = &PATTERNS[i];
    int from = pattern ? atoi(argv[2]) : 0, to = pattern ? atoi(argv[3]) : 0;
    if (from < 1 || to < from || to > LARGEST / KIB || b.ranks % RANKS_PER_NODE != 0) {
        if (b.rank == 0)
            fputs("usage: p2p pingpong|pingping|birandom|stencil FROM TO TOUCH DRAW MEET\n"
                  "on a multiple of 6 ranks, with sizes from 1 to 4096 KiB\n",
                  stderr);
        MPI_Finalize();
        return 2;
    }
    b.touch = atof(argv[4]);
    b.draw = atof(argv[5]);
    b.meet = atof(argv[6]);
    b.out = SMPI_SHARED_MALLOC((1 + NEIGHBOURS) * LARGEST);
    b.in = b.out + LARGEST;
    if (pattern->partners == FIXED_PAIRS)
        b.lag = draw_lag(&b);
    if (pattern->partners == RANDOM_PAIRS)
        draw_pairs(&b);
    print_rates(&b, pattern, from * KIB, to * KIB);
    SMPI_SHARED_FREE(b.out);
    MPI_Finalize();
    return 0;
}
