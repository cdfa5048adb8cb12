/* Mistakes that a run survives, with a warning. */
#include "scenes.h"

static void play(const char *scene) {
  int value = 0, counts[] = {1, 1}, starts[] = {0, 1};
  float all[2];
  SCENE("gather") MPI_Gather(&value, 1, MPI_INT, all, 1, MPI_FLOAT, 0, WORLD);
  SCENE("gatherv") {
    MPI_Datatype own = rank == 0 ? MPI_FLOAT : MPI_INT;
    MPI_Gatherv(&value, 1, own, all, counts, starts, MPI_FLOAT, 0, WORLD);
  }
  SCENE("freed-receive") if (rank == 0) {
    MPI_Request request;
    MPI_Irecv(&value, 1, MPI_INT, 1, 0, WORLD, &request);
    MPI_Request_free(&request);
  }
  SCENE("open-epoch") {
    MPI_Win window;
    MPI_Win_create(&value, sizeof value, 1, MPI_INFO_NULL, WORLD, &window);
    if (rank == 1) MPI_Win_lock_all(0, window);
  }
  SCENE("no-finalize") exit(0);
  SCENE("null-status") {
    MPI_Request request;
    MPI_Isend(&rank, 1, MPI_INT, 1 - rank, 0, WORLD, &request);
    MPI_Recv(&value, 1, MPI_INT, 1 - rank, 0, WORLD, NULL);
    MPI_Waitall(1, &request, NULL);
  }
}
