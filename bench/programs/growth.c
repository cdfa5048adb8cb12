/* Patterns in which one thing grows while the number of messages stays the same.
 * Usage: growth PATTERN SIZE MESSAGES */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORLD MPI_COMM_WORLD

static int rank, ranks, size, messages;

/* Visits 0 to size - 1 out of order; the step is a prime. */
static int scattered(int i) { return (int)(i * 7919L % size); }

static void signal_to(int peer) { MPI_Send(NULL, 0, MPI_INT, peer, size, WORLD); }

static void await(int peer) { MPI_Recv(NULL, 0, MPI_INT, peer, size, WORLD, MPI_STATUS_IGNORE); }

static void ring(void) {
  int out = rank, in;
  for (int round = 0; round < messages / ranks; round++)
    MPI_Sendrecv(&out, 1, MPI_INT, (rank + 1) % ranks, 0, &in, 1, MPI_INT,
                 (rank + ranks - 1) % ranks, 0, WORLD, MPI_STATUS_IGNORE);
}

static void unexpected(void) {
  for (int round = 0, value = 0; round < messages / size; round++) {
    for (int i = 0; i < size; i++) {
      if (rank == 0) MPI_Send(&value, 1, MPI_INT, 1, i, WORLD);
      else MPI_Recv(&value, 1, MPI_INT, 0, scattered(i), WORLD, MPI_STATUS_IGNORE);
    }
    rank == 0 ? await(1) : signal_to(0);
  }
}

static void posted(void) {
  MPI_Request *requests = calloc(size, sizeof *requests);
  int *values = calloc(size, sizeof *values);
  for (int round = 0; round < messages / size; round++) {
    if (rank == 0) {
      await(1);
      for (int i = 0; i < size; i++) MPI_Send(values, 1, MPI_INT, 1, scattered(i), WORLD);
    } else {
      for (int i = 0; i < size; i++) MPI_Irecv(&values[i], 1, MPI_INT, 0, i, WORLD, &requests[i]);
      signal_to(0);
      for (int i = 0; i < size; i++) MPI_Wait(&requests[i], MPI_STATUS_IGNORE);
    }
  }
}

static void waitall(void) {
  MPI_Request *requests = calloc(2 * size, sizeof *requests);
  int *values = calloc(size, sizeof *values);
  for (int round = 0; round < messages / size / 2; round++) {
    for (int i = 0; i < size; i++) {
      MPI_Irecv(&values[i], 1, MPI_INT, 1 - rank, 0, WORLD, &requests[i]);
      MPI_Isend(&rank, 1, MPI_INT, 1 - rank, 0, WORLD, &requests[size + i]);
    }
    MPI_Waitall(2 * size, requests, MPI_STATUSES_IGNORE);
  }
}

static void communicators(void) {
  MPI_Comm *comms = calloc(size, sizeof *comms);
  for (int i = 0; i < size; i++) MPI_Comm_dup(WORLD, &comms[i]);
  for (int i = 0, value = 0; i < messages; i++) {
    if (i % 2 == rank) MPI_Send(&value, 1, MPI_INT, 1 - rank, 0, comms[scattered(i)]);
    else MPI_Recv(&value, 1, MPI_INT, 1 - rank, 0, comms[scattered(i)], MPI_STATUS_IGNORE);
  }
  for (int i = 0; i < size; i++) MPI_Comm_free(&comms[i]);
}

static void alltoall(void) {
  int *out = calloc(ranks, sizeof *out), *in = calloc(ranks, sizeof *in);
  for (int round = 0; round < messages / ranks / ranks; round++)
    MPI_Alltoall(out, 1, MPI_INT, in, 1, MPI_INT, WORLD);
}

static const struct {
  const char *name;
  void (*run)(void);
} patterns[] = {{"ring", ring},       {"unexpected", unexpected},       {"posted", posted},
                {"waitall", waitall}, {"communicators", communicators}, {"alltoall", alltoall}};

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(WORLD, &rank);
  MPI_Comm_size(WORLD, &ranks);
  for (size_t i = 0; argc == 4 && i < sizeof patterns / sizeof *patterns; i++) {
    if (strcmp(argv[1], patterns[i].name) != 0) continue;
    size = atoi(argv[2]);
    messages = atoi(argv[3]);
    patterns[i].run();
    if (rank == 0) printf("predicted %.9e\n", MPI_Wtime());
    return MPI_Finalize();
  }
  return MPI_Abort(WORLD, 2);
}
