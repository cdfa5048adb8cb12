/* Collectives where every rank hears from every other. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "forms.h"
#include "objects.h"

CHECK_FORMS(allgather_small_and_large) {
  static int own[LARGE], all[RANKS * LARGE];
  for (int large = 0; large < 2; large++) {
    int length = large ? LARGE : 1;
    FILL(own, length, rank * length + i);
    COLLECTIVE(Allgather, Iallgather, own, length, MPI_INT, all, length, MPI_INT, WORLD);
    EXPECT_EACH(all, RANKS * length, i);
  }
}

CHECK_FORMS(allgather_in_place_with_gaps) {
  MPI_Datatype type = every_other_int(1);
  int all[2 * RANKS];
  FILL(all, 2 * RANKS, i == 2 * rank ? rank : -1);
  COLLECTIVE(Allgather, Iallgather, MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, all, 1, type, WORLD);
  EXPECT_ARRAY(all, 0, -1, 1, -1, 2, -1);
  MPI_Type_free(&type);
}

CHECK_FORMS(allgatherv) {
  const count_t counts[] = {0, 1, 2};
  const displacement_t places[] = {0, 3, 0};
  int own[] = {rank, rank + 10}, all[] = {-1, -1, -1, -1};
  COLLECTIVE(Allgatherv, Iallgatherv, own, rank, MPI_INT, all, counts, places, MPI_INT, WORLD);
  EXPECT_ARRAY(all, 2, 12, -1, 1);
}

CHECK_FORMS(alltoall_transposes_and_back_in_place) {
  int out[2 * RANKS], in[2 * RANKS];
  FILL(out, 2 * RANKS, 10 * rank + i);
  COLLECTIVE(Alltoall, Ialltoall, out, 2, MPI_INT, in, 2, MPI_INT, WORLD);
  EXPECT_EACH(in, 2 * RANKS, 10 * (i / 2) + 2 * rank + i % 2);
  COLLECTIVE(Alltoall, Ialltoall, MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, in, 2, MPI_INT, WORLD);
  EXPECT_EACH(in, 2 * RANKS, out[i]);
}

CHECK_FORMS(alltoallv_sends_each_rank_as_many_as_its_number) {
  const count_t out_counts[] = {0, 1, 2}, in_counts[] = {rank, rank, rank};
  const displacement_t out_places[] = {0, 0, 1}, in_places[] = {4, 2, 0};
  int out[] = {rank, rank + 10, rank + 20}, in[6];
  FILL(in, 6, -1);
  COLLECTIVE(Alltoallv, Ialltoallv, out, out_counts, out_places, MPI_INT, in, in_counts, in_places,
             MPI_INT, WORLD);
  if (rank == 0) EXPECT_EACH(in, 6, -1);
  if (rank == 1) EXPECT_ARRAY(in, 2, -1, 1, -1, 0, -1);
  if (rank == 2) EXPECT_ARRAY(in, 12, 22, 11, 21, 10, 20);
}

CHECK_FORMS(alltoallv_in_place) {
  const count_t counts[] = {1, 1, 1};
  const displacement_t places[] = {2, 1, 0};
  int data[RANKS];
  FILL(data, RANKS, 10 * rank + 2 - i);
  COLLECTIVE(Alltoallv, Ialltoallv, MPI_IN_PLACE, NULL, NULL, MPI_DATATYPE_NULL, data, counts,
             places, MPI_INT, WORLD);
  EXPECT_ARRAY(data, 20 + rank, 10 + rank, rank);
}

CHECK_FORMS(alltoallw_has_a_type_for_each_peer) {
  MPI_Datatype gaps = every_other_int(2);
  const MPI_Datatype out_types[] = {MPI_INT, MPI_INT, MPI_INT}, in_types[] = {MPI_INT, gaps, gaps};
  const count_t out_counts[] = {2, 2, 2}, in_counts[] = {2, 1, 1};
  const displacement_t out_bytes[] = {0, 0, 0}, in_bytes[] = {0, 2 * sizeof(int), 3 * sizeof(int)};
  int out[] = {rank, rank + 10}, in[6];
  COLLECTIVE(Alltoallw, Ialltoallw, out, out_counts, out_bytes, out_types, in, in_counts, in_bytes,
             in_types, WORLD);
  EXPECT_ARRAY(in, 0, 10, 1, 2, 11, 12);
  MPI_Type_free(&gaps);
}
