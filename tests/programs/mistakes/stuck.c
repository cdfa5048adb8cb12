/* Runs that cannot end, and ranks that leave others behind. */
#include <signal.h>

#include "scenes.h"

static void play(const char *scene) {
  int value = 0, done = 0, cells[2];
  MPI_Request requests[2];
  SCENE("ring") MPI_Ssend(&value, 1, MPI_INT, (rank + 1) % size, 0, WORLD);
  SCENE("other-communicator") {
    MPI_Comm copy;
    MPI_Comm_dup(WORLD, &copy);
    if (rank == 0) MPI_Send(&value, 1, MPI_INT, 1, 0, copy);
    if (rank == 1) MPI_Probe(0, 0, WORLD, IGNORE);
  }
  SCENE("other-destination") {
    if (rank == 0) MPI_Send(&value, 1, MPI_INT, 2, 0, WORLD);
    if (rank == 1) {
      MPI_Irecv(&cells[0], 1, MPI_INT, 0, 0, WORLD, &requests[0]);
      MPI_Irecv(&cells[1], 1, MPI_INT, 0, 1, WORLD, &requests[1]);
      MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
    }
    MPI_Barrier(WORLD);
  }
  SCENE("exit") {
    if (rank == 1) exit(3);
    MPI_Barrier(WORLD);
  }
  SCENE("skipped-broadcast") if (rank != 1) MPI_Bcast(&value, 1, MPI_INT, 0, WORLD);
  SCENE("split-or-barrier") {
    MPI_Comm team;
    if (rank == 0) MPI_Barrier(WORLD);
    if (rank == 1) MPI_Comm_split(WORLD, 0, 0, &team);
  }
  SCENE("polling") {
    if (rank == 0) MPI_Send(&value, 1, MPI_INT, 1, 12, WORLD);
    if (rank == 1) {
      MPI_Irecv(&value, 1, MPI_INT, 0, 21, WORLD, &requests[0]);
      for (int tries = 0; !done && tries < 300000; tries++) MPI_Test(&requests[0], &done, IGNORE);
      MPI_Cancel(&requests[0]);
      MPI_Wait(&requests[0], IGNORE);
      MPI_Recv(&value, 1, MPI_INT, 0, 12, WORLD, IGNORE);
    }
  }
  SCENE("polling-for-ever") while (!done) MPI_Iprobe(MPI_ANY_SOURCE, 0, WORLD, &done, IGNORE);
  SCENE("polling-for-a-sleeper") {
    if (rank == 0) sleep(10000000), MPI_Send(&value, 1, MPI_INT, 1, 0, WORLD);
    while (rank == 1 && !done) MPI_Iprobe(0, 0, WORLD, &done, IGNORE);
    if (rank == 1) MPI_Recv(&value, 1, MPI_INT, 0, 0, WORLD, IGNORE);
  }
  SCENE("interrupted") {
    if (rank == 0) {
      sleep(1);
      for (raise(SIGINT);;) continue;
    }
    MPI_Barrier(WORLD);
  }
}
