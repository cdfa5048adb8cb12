/* Correct programs, whose messages can come in a known number of orders. */
#include "scenes.h"

/* The first rank of `comm` takes a message from each of the others. */
static void collect(MPI_Comm comm, int probes) {
  int own, members, value = 0;
  MPI_Comm_rank(comm, &own);
  MPI_Comm_size(comm, &members);
  if (own > 0) MPI_Send(&value, 1, MPI_INT, 0, 0, comm);
  for (int left = own > 0 ? 0 : members - 1; left > 0; left--) {
    MPI_Status status = {.MPI_SOURCE = MPI_ANY_SOURCE};
    for (int found = !probes; !found;) MPI_Iprobe(MPI_ANY_SOURCE, 0, comm, &found, &status);
    MPI_Recv(&value, 1, MPI_INT, status.MPI_SOURCE, 0, comm, IGNORE);
  }
}

static void complete(const char *scene) {
  int values[8], indices[8], left = size - 1, count, done;
  MPI_Request requests[8];
  for (int i = 0; i < left; i++) MPI_Irecv(&values[i], 1, MPI_INT, i + 1, 0, WORLD, &requests[i]);
  SCENE("waitany") for (; left > 0; left--) MPI_Waitany(size - 1, requests, indices, IGNORE);
  SCENE("testany") for (; left > 0; left -= done) MPI_Testany(size - 1, requests, indices, &done, IGNORE);
  SCENE("waitsome") for (; left > 0; left -= count) MPI_Waitsome(size - 1, requests, &count, indices, MPI_STATUSES_IGNORE);
  SCENE("test") for (; left > 0; left -= done) MPI_Test(&requests[left - 1], &done, IGNORE);
}

static void play(const char *scene) {
  int value = 0;
  if (strstr(scene, "test") || strstr(scene, "wait")) {
    if (rank == 0) complete(scene);
    else MPI_Send(&value, 1, MPI_INT, 0, 0, WORLD);
  }
  SCENE("receive") collect(WORLD, 0);
  SCENE("probe") collect(WORLD, 1);
  if (strstr(scene, "teams")) {
    MPI_Comm team;
    MPI_Comm_split(WORLD, rank % 2, rank, &team);
    collect(team, 0);
    MPI_Comm_free(&team);
    SCENE("teams-then-all") MPI_Barrier(WORLD), collect(WORLD, 0);
  }
  SCENE("ring") for (int lap = 0; lap < 20; lap++) {
    MPI_Sendrecv_replace(&value, 1, MPI_INT, (rank + 1) % size, 0, MPI_ANY_SOURCE, 0, WORLD, IGNORE);
  }
  SCENE("let-go") {
    static int cell;
    MPI_Request request;
    if (rank == 0) MPI_Irecv(&cell, 1, MPI_INT, MPI_ANY_SOURCE, 0, WORLD, &request);
    else MPI_Isend(&cell, 1, MPI_INT, 0, 0, WORLD, &request);
    MPI_Request_free(&request);
  }
  SCENE("once") if (rank == 0 && !fopen("new", "wx")) abort();
  SCENE("input") {
    if (rank == 0 && (scanf("%d", &value) != 1 || value != 42)) abort();
    collect(WORLD, 0);
  }
  SCENE("spin") {
    int flag = 0, one = 1;
    MPI_Win window;
    MPI_Win_create(&flag, sizeof flag, 1, MPI_INFO_NULL, WORLD, &window);
    collect(WORLD, 0);
    MPI_Win_lock_all(0, window);
    if (rank == 0) MPI_Accumulate(&one, 1, MPI_INT, 1, 0, 1, MPI_INT, MPI_SUM, window);
    while (rank == 1 && value == 0) {
      MPI_Fetch_and_op(NULL, &value, MPI_INT, 1, 0, MPI_NO_OP, window);
      MPI_Win_flush(1, window);
    }
    MPI_Win_unlock_all(window);
    MPI_Win_free(&window);
  }
  if (rank == 0) puts("done");
}
