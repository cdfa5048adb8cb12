/* Programs that work by luck, and that only --check finds fault with. */
#include <stddef.h>

#include "scenes.h"

static MPI_Datatype record_of(MPI_Datatype second, MPI_Datatype third) {
  MPI_Datatype record, fields[] = {MPI_INT, second, third};
  MPI_Type_create_struct(3, (int[]){1, 1, 1}, (MPI_Aint[]){0, 4, 8}, fields, &record);
  MPI_Type_commit(&record);
  return record;
}

static void messages(const char *scene) {
  int cells[4] = {0}, peer = 1 - rank, index, done;
  MPI_Request requests[2];
  SCENE("written-receive") {
    if (rank == 0) {
      MPI_Irecv(cells, 2, MPI_INT, 1, 0, WORLD, &requests[0]);
      cells[0] = 7;
      MPI_Wait(&requests[0], IGNORE);
    } else {
      sleep(1), MPI_Send(cells, 2, MPI_INT, 0, 0, WORLD);
    }
  }
  SCENE("read-early") {
    if (rank == 0) MPI_Send(&size, 1, MPI_INT, 1, 0, WORLD);
    if (rank == 1) {
      sleep(1), MPI_Irecv(cells, 1, MPI_INT, 0, 0, WORLD, &requests[0]);
      assert(cells[0] == size);
      MPI_Wait(&requests[0], IGNORE);
    }
  }
  SCENE("one-buffer") MPI_Sendrecv(cells, 2, MPI_INT, peer, 0, cells + 1, 2, MPI_INT, peer, 0, WORLD, IGNORE);
  SCENE("written-reduction") {
    MPI_Iallreduce(&cells[0], &cells[1], 1, MPI_INT, MPI_SUM, WORLD, &requests[0]);
    if (rank == 1) cells[0]++;
    MPI_Wait(&requests[0], IGNORE);
  }
  SCENE("not-ready") {
    if (rank == 0) MPI_Rsend(cells, 1, MPI_INT, 1, 0, WORLD);
    if (rank == 1) sleep(1), MPI_Recv(cells, 1, MPI_INT, 0, 0, WORLD, IGNORE);
  }
  SCENE("fields") {
    MPI_Datatype record = rank == 0 ? record_of(MPI_INT, MPI_FLOAT) : record_of(MPI_FLOAT, MPI_INT);
    if (rank == 0) MPI_Send(cells, 1, record, 1, 0, WORLD);
    if (rank == 1) MPI_Recv(cells, 1, record, 0, 0, WORLD, IGNORE);
    MPI_Type_free(&record);
  }
  SCENE("broadcast-first") {
    if (rank == 1) MPI_Recv(cells, 1, MPI_INT, 0, 0, WORLD, IGNORE);
    MPI_Bcast(cells, 1, MPI_INT, 0, WORLD);
    if (rank == 0) MPI_Send(cells, 1, MPI_INT, 1, 0, WORLD);
  }
  SCENE("tested-once") {
    if (rank == 0) MPI_Send(cells, 1, MPI_INT, 1, 0, WORLD);
    if (rank == 1) {
      MPI_Irecv(cells, 1, MPI_INT, 0, 0, WORLD, &requests[0]);
      sleep(1), MPI_Test(&requests[0], &done, IGNORE);
    }
  }
  SCENE("first-request") {
    for (int tag = 0; tag < 2; tag++) {
      if (rank == 0) MPI_Irecv(&cells[tag], 1, MPI_INT, 1, tag, WORLD, &requests[tag]);
      if (rank == 1) sleep(1), MPI_Send(cells, 1, MPI_INT, 0, tag, WORLD);
    }
    if (rank == 0) {
      MPI_Waitany(2, requests, &index, IGNORE);
      MPI_Wait(&requests[1], IGNORE);
    }
  }
}

static void windows(const char *scene) {
  int cells[2] = {0}, value = rank + 1;
  MPI_Win window;
  MPI_Win_create(cells, sizeof cells, sizeof(int), MPI_INFO_NULL, WORLD, &window);
  MPI_Win_fence(0, window);
  SCENE("two-puts") MPI_Put(&value, 1, MPI_INT, 0, 0, 1, MPI_INT, window);
  SCENE("written-origin") if (rank == 0) {
    MPI_Put(&value, 1, MPI_INT, 1, 0, 1, MPI_INT, window);
    value++;
  }
  SCENE("written-target") {
    if (rank == 0) MPI_Get(&value, 1, MPI_INT, 1, 0, 1, MPI_INT, window);
    if (rank == 1) sleep(1), cells[0] = 5;
  }
  MPI_Win_fence(0, window);
  MPI_Win_free(&window);
}

static void play(const char *scene) {
  messages(scene);
  windows(scene);
}
