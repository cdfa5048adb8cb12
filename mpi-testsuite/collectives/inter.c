/* Collectives between a group of two ranks and a group of three. */
#define RANKS 5
#include "suite.h"

#include "forms.h"
#include "objects.h"

#define LOW (rank < 2)
#define REMOTE_SIZE (LOW ? 3 : 2)
#define FIRST_REMOTE (LOW ? 2 : 0)
/* Rank 1 of the low group is the root. */
#define ROOT (!LOW ? 1 : rank == 1 ? MPI_ROOT : MPI_PROC_NULL)

CHECK_FORMS(the_root_serves_the_other_group) {
  MPI_Comm inter = intercommunicator(2);
  int value = rank, shares[] = {10, 11, 12};
  COLLECTIVE(Barrier, Ibarrier, inter);
  COLLECTIVE(Bcast, Ibcast, &value, 1, MPI_INT, ROOT, inter);
  /* MPICH's other forms serve the wrong data unless the root is its group's first rank. */
  if (!ON_MPICH || form == BLOCKING) EXPECT_EQUAL(value, LOW ? rank : 1);
  COLLECTIVE(Scatter, Iscatter, shares, 1, MPI_INT, &value, 1, MPI_INT, ROOT, inter);
  EXPECT_EQUAL(value, LOW ? rank : 8 + rank);
  const int counts[] = {1, 1, 1}, places[] = {2, 1, 0};
  COLLECTIVE(Scatterv, Iscatterv, shares, counts, places, MPI_INT, &value, 1, MPI_INT, ROOT, inter);
  EXPECT_EQUAL(value, LOW ? rank : 14 - rank);
  MPI_Comm_free(&inter);
}

CHECK_FORMS(the_root_hears_the_other_group) {
  MPI_Comm inter = intercommunicator(2);
  int all[3];
  COLLECTIVE(Gather, Igather, &rank, 1, MPI_INT, all, 1, MPI_INT, ROOT, inter);
  if (rank == 1) EXPECT_ARRAY(all, 2, 3, 4);
  const int counts[] = {1, 1, 1}, places[] = {2, 1, 0};
  COLLECTIVE(Gatherv, Igatherv, &rank, 1, MPI_INT, all, counts, places, MPI_INT, ROOT, inter);
  if (rank == 1) EXPECT_ARRAY(all, 4, 3, 2);
  COLLECTIVE(Reduce, Ireduce, &rank, all, 1, MPI_INT, MPI_SUM, ROOT, inter);
  if (rank == 1) EXPECT_EQUAL(all[0], 9);
  MPI_Comm_free(&inter);
}

CHECK_FORMS(each_group_gathers_the_other) {
  MPI_Comm inter = intercommunicator(2);
  const int counts[] = {1, 1, 1}, places[] = {2, 1, 0};
  int all[3];
  COLLECTIVE(Allgather, Iallgather, &rank, 1, MPI_INT, all, 1, MPI_INT, inter);
  EXPECT_EACH(all, REMOTE_SIZE, FIRST_REMOTE + i);
  COLLECTIVE(Allgatherv, Iallgatherv, &rank, 1, MPI_INT, all, counts, places, MPI_INT, inter);
  EXPECT(all[2] == FIRST_REMOTE && all[1] == FIRST_REMOTE + 1);
  MPI_Comm_free(&inter);
}

CHECK_FORMS(every_pair_across_exchanges) {
  MPI_Comm inter = intercommunicator(2);
  const int counts[] = {1, 1, 1}, places[] = {0, 1, 2}, bytes[] = {0, 4, 8};
  const MPI_Datatype types[] = {MPI_INT, MPI_INT, MPI_INT};
  int out[3], in[3][3];
  FILL(out, 3, 10 * rank + i);
  COLLECTIVE(Alltoall, Ialltoall, out, 1, MPI_INT, in[0], 1, MPI_INT, inter);
  COLLECTIVE(Alltoallv, Ialltoallv, out, counts, places, MPI_INT, in[1], counts, places, MPI_INT,
             inter);
  COLLECTIVE(Alltoallw, Ialltoallw, out, counts, bytes, types, in[2], counts, bytes, types, inter);
  for (int call = 0; call < 3; call++)
    EXPECT_EACH(in[call], REMOTE_SIZE, 10 * (FIRST_REMOTE + i) + rank_in(inter));
  MPI_Comm_free(&inter);
}

CHECK_FORMS(each_group_gets_the_reduction_of_the_other) {
  MPI_Comm inter = intercommunicator(2);
  const int remote_sum = LOW ? 9 : 1, share = 6 / size_of(inter), first = share * rank_in(inter);
  const int counts[] = {share, share, share};
  int own[6], sums[3][3];
  FILL(own, 6, rank * (i + 1));
  COLLECTIVE(Allreduce, Iallreduce, own, sums[0], 1, MPI_INT, MPI_SUM, inter);
  EXPECT_EQUAL(sums[0][0], remote_sum);
  COLLECTIVE(Reduce_scatter_block, Ireduce_scatter_block, own, sums[1], share, MPI_INT, MPI_SUM,
             inter);
  COLLECTIVE(Reduce_scatter, Ireduce_scatter, own, sums[2], counts, MPI_INT, MPI_SUM, inter);
  for (int call = 1; call < 3; call++) EXPECT_EACH(sums[call], share, remote_sum * (first + i + 1));
  MPI_Comm_free(&inter);
}
