/* spin sync|lock|fetch|swap|test|work
 * Rank 0 polls its own window until rank 1 writes there, one second into the run.
 * With `work` it first makes many local accesses, which are no polling and must stay nearly free. */
#include <mpi.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static volatile int flag;
static MPI_Win win;

static MPI_Group only(int rank) {
  MPI_Group all, one;
  MPI_Win_get_group(win, &all);
  MPI_Group_incl(all, 1, &rank, &one);
  return one;
}

static int look(const char *way) {
  int seen, never = -1;
  if (strcmp(way, "test") == 0) {
    MPI_Win_test(win, &seen);
    return seen;
  }
  if (strcmp(way, "sync") == 0) {
    MPI_Win_sync(win);
    return flag;
  }
  MPI_Win_lock(MPI_LOCK_EXCLUSIVE, 0, 0, win);
  seen = flag;
  if (strcmp(way, "fetch") == 0) MPI_Fetch_and_op(NULL, &seen, MPI_INT, 0, 0, MPI_NO_OP, win);
  if (strcmp(way, "swap") == 0) MPI_Compare_and_swap(&never, &never, &seen, MPI_INT, 0, 0, win);
  MPI_Win_unlock(0, win);
  return seen;
}

static void work(void) {
  MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, win);
  for (int step = 0, zero = 0; step < 10000; step++) {
    MPI_Put(&zero, 1, MPI_INT, 0, 0, 1, MPI_INT, win);
    MPI_Win_flush(0, win);
  }
  MPI_Win_unlock(0, win);
}

int main(int argc, char **argv) {
  int rank, one = 1, active = strcmp(argv[1], "test") == 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Win_create((void *)&flag, sizeof flag, 1, MPI_INFO_NULL, MPI_COMM_WORLD, &win);
  if (rank == 0) {
    if (active) MPI_Win_post(only(1), 0, win);
    if (strcmp(argv[1], "work") == 0) work();
    printf("ready at %g\n", MPI_Wtime());
    while (!look(argv[1])) continue;
    printf("seen at %g\n", MPI_Wtime());
  } else {
    sleep(1);
    active ? MPI_Win_start(only(0), 0, win) : MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, win);
    MPI_Put(&one, 1, MPI_INT, 0, 0, 1, MPI_INT, win);
    active ? MPI_Win_complete(win) : MPI_Win_unlock(0, win);
  }
  MPI_Win_free(&win);
  return MPI_Finalize();
}
