/* epochs BYTES
 * Times each kind of epoch on a ring: every rank reaches into the window of the next.
 * The figures beside this file were recorded from SimGrid 3.32. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int rank, size, next, count;
static long *cells, *data, *old;
static MPI_Win win;

static void create(void) {
  MPI_Win_create(cells, count * sizeof *cells, sizeof *cells, MPI_INFO_NULL, MPI_COMM_WORLD, &win);
}

static void put(void) { MPI_Put(data, count, MPI_LONG, next, 0, count, MPI_LONG, win); }

static void get(void) { MPI_Get(data, count, MPI_LONG, next, 0, count, MPI_LONG, win); }

static void accumulate(void) {
  MPI_Accumulate(data, count, MPI_LONG, next, 0, count, MPI_LONG, MPI_SUM, win);
}

static void get_accumulate(void) {
  MPI_Get_accumulate(data, count, MPI_LONG, old, count, MPI_LONG, next, 0, count, MPI_LONG, MPI_SUM,
                     win);
}

static void swap(void) {
  long expected = 0;
  MPI_Compare_and_swap(data, &expected, old, MPI_LONG, next, 0, win);
}

static void fenced(void (*access)(void)) {
  MPI_Win_fence(MPI_MODE_NOPRECEDE, win);
  access();
  MPI_Win_fence(MPI_MODE_NOSUCCEED, win);
}

static void posted(void (*access)(void)) {
  MPI_Group world, before, after;
  int previous = (rank + size - 1) % size;
  MPI_Win_get_group(win, &world);
  MPI_Group_incl(world, 1, &previous, &before);
  MPI_Group_incl(world, 1, &next, &after);
  MPI_Win_post(before, 0, win);
  MPI_Win_start(after, 0, win);
  access();
  MPI_Win_complete(win);
  MPI_Win_wait(win);
}

static void locked(void (*access)(void)) {
  MPI_Win_lock(MPI_LOCK_EXCLUSIVE, next, 0, win);
  access();
  MPI_Win_unlock(next, win);
}

static void alone(void (*call)(void)) { call(); }

static void destroy(void) { MPI_Win_free(&win); }

/* Every step starts on all ranks at a whole second. */
static void measure(const char *name, void (*epoch)(void (*)(void)), void (*access)(void)) {
  static int second;
  usleep((++second - MPI_Wtime()) * 1e6);
  double start = MPI_Wtime();
  epoch(access);
  double end = MPI_Wtime();
  if (rank == size - 1)
    printf("%s %.6e\n", name, end - start);
}

#define MEASURE(epoch, access) measure(#epoch " " #access, epoch, access)

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  next = (rank + 1) % size;
  count = atoi(argv[1]) / sizeof *cells;
  cells = calloc(3 * count, sizeof *cells);
  data = cells + count;
  old = data + count;

  MEASURE(alone, create);
  MEASURE(fenced, put);
  MEASURE(fenced, get);
  MEASURE(fenced, accumulate);
  MEASURE(posted, put);
  MEASURE(posted, get);
  MEASURE(locked, put);
  MEASURE(locked, get);
  MEASURE(locked, accumulate);
  MEASURE(locked, get_accumulate);
  MEASURE(locked, swap);
  MEASURE(alone, destroy);
  MPI_Finalize();
  return 0;
}
