/* Broadcasts, gathers and scatters. */
#define RANKS 5
#include "suite.h"

#include "large_count.h"
#include "forms.h"
#include "objects.h"

/* Rank r has r items, and the blocks lie in reverse order with a gap before the last. */
static const count_t counts[RANKS] = {0, 1, 2, 3, 4};
static const displacement_t places[RANKS] = {11, 10, 7, 4, 0};
#define UNEVEN_BLOCKS 4, 4, 4, 4, 3, 3, 3, 2, 2, -1, 1

CHECK_FORMS(barrier_holds_back_what_follows_it) {
  MPI_Request request;
  int done;
  MPI_Irecv(NULL, 0, MPI_INT, left, 0, WORLD, &request);
  MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  EXPECT(!done);
  COLLECTIVE(Barrier, Ibarrier, WORLD);
  MPI_Send(NULL, 0, MPI_INT, right, 0, WORLD);
  wait_for(&request);
}

CHECK_FORMS(bcast_from_every_root) {
  static int data[LARGE];
  const int lengths[RANKS] = {1, 0, 100, LARGE, 4001};
  for (int root = 0; root < RANKS; root++) {
    FILL(data, lengths[root], rank + i);
    COLLECTIVE(Bcast, Ibcast, data, lengths[root], MPI_INT, root, WORLD);
    EXPECT_EACH(data, lengths[root], root + i);
  }
}

CHECK_FORMS(bcast_between_layouts) {
  MPI_Datatype type = every_other_int(2);
  int data[] = {rank, rank + 10, rank + 20, rank + 30};
  if (rank == 1) COLLECTIVE(Bcast, Ibcast, data, 2, MPI_INT, 1, WORLD);
  else COLLECTIVE(Bcast, Ibcast, data, 1, type, 1, WORLD);
  if (rank != 1) EXPECT_ARRAY(data, 1, rank + 10, 11, rank + 30);
  MPI_Type_free(&type);
}

CHECK_FORMS(gather_ignores_the_receive_side_away_from_the_root) {
  MPI_Datatype type = every_other_int(2);
  int own[] = {2 * rank, 2 * rank + 1}, all[4 * RANKS];
  FILL(all, 4 * RANKS, -1);
  if (rank == 3) COLLECTIVE(Gather, Igather, own, 2, MPI_INT, all, 1, type, 3, WORLD);
  else COLLECTIVE(Gather, Igather, own, 2, MPI_INT, NULL, 0, MPI_DATATYPE_NULL, 3, WORLD);
  if (rank == 3) EXPECT_EACH(all, 4 * RANKS, i % 2 ? -1 : i / 2);
  MPI_Type_free(&type);
}

CHECK_FORMS(gather_in_place) {
  int all[RANKS] = {[2] = 2};
  COLLECTIVE(Gather, Igather, rank == 2 ? MPI_IN_PLACE : &rank, 1, MPI_INT, all, 1, MPI_INT, 2,
             WORLD);
  if (rank == 2) EXPECT_EACH(all, RANKS, i);
}

CHECK_FORMS(gatherv) {
  int own[RANKS], all[11];
  FILL(own, RANKS, rank);
  FILL(all, 11, -1);
  COLLECTIVE(Gatherv, Igatherv, own, rank, MPI_INT, all, counts, places, MPI_INT, 1, WORLD);
  if (rank == 1) EXPECT_ARRAY(all, UNEVEN_BLOCKS);
}

CHECK_FORMS(scatter_from_gaps) {
  MPI_Datatype type = every_other_int(2);
  int all[4 * RANKS], own[2];
  FILL(all, 4 * RANKS, rank == 4 ? i : -1);
  COLLECTIVE(Scatter, Iscatter, all, 1, type, own, 2, MPI_INT, 4, WORLD);
  EXPECT_ARRAY(own, 4 * rank, 4 * rank + 2);
  MPI_Type_free(&type);
}

CHECK_FORMS(scatter_in_place) {
  int all[RANKS], own = -1;
  FILL(all, RANKS, 10 * rank + i);
  COLLECTIVE(Scatter, Iscatter, all, 1, MPI_INT, rank == 2 ? MPI_IN_PLACE : &own, 1, MPI_INT, 2,
             WORLD);
  EXPECT_EQUAL(own, rank == 2 ? -1 : 20 + rank);
}

CHECK_FORMS(scatterv) {
  int all[] = {UNEVEN_BLOCKS}, own[RANKS] = {0};
  COLLECTIVE(Scatterv, Iscatterv, rank == 3 ? all : NULL, counts, places, MPI_INT, own, rank,
             MPI_INT, 3, WORLD);
  EXPECT_EACH(own, RANKS, i < rank ? rank : 0);
}
