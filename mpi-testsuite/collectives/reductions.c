/* Reductions and scans, with a sum and with an operation whose order matters. */
#define RANKS 5
#include "suite.h"

#include "large_count.h"
#include "forms.h"
#include "objects.h"

enum { RANK_SUM = RANKS * (RANKS - 1) / 2 };

/* Writes numbers one after the other, so 12 and 3 make 123. Items lie two ints apart. */
static void concatenate(void *in, void *inout, count_t *count, MPI_Datatype *type) {
  (void)type;
  int *head = in, *tail = inout;
  for (int i = 0; i < 2 * *count; i += 2) {
    int shift = 1;
    while (shift <= tail[i]) shift *= 10;
    tail[i] += head[i] * shift;
  }
}

CHECK_FORMS(reduce_and_allreduce_small_and_large) {
  static int own[LARGE], sum[LARGE];
  const int lengths[] = {0, 1, 7, LARGE};
  for (int root = 0; root < LENGTH(lengths); root++) {
    int length = lengths[root];
    FILL(own, length, rank + i);
    COLLECTIVE(Reduce, Ireduce, own, sum, length, MPI_INT, MPI_SUM, root, WORLD);
    if (rank == root) EXPECT_EACH(sum, length, RANK_SUM + RANKS * i);
    COLLECTIVE(Allreduce, Iallreduce, own, sum, length, MPI_INT, MPI_MAX, WORLD);
    EXPECT_EACH(sum, length, RANKS - 1 + i);
  }
}

CHECK_FORMS(reduce_and_allreduce_in_place) {
  int value = rank;
  if (rank == 2) COLLECTIVE(Reduce, Ireduce, MPI_IN_PLACE, &value, 1, MPI_INT, MPI_SUM, 2, WORLD);
  else COLLECTIVE(Reduce, Ireduce, &value, NULL, 1, MPI_INT, MPI_SUM, 2, WORLD);
  EXPECT_EQUAL(value, rank == 2 ? RANK_SUM : rank);
  COLLECTIVE(Allreduce, Iallreduce, MPI_IN_PLACE, &value, 1, MPI_INT, MPI_SUM, WORLD);
  EXPECT_EQUAL(value, 2 * RANK_SUM - 2);
}

CHECK_FORMS(reduce_scatter_in_even_and_uneven_blocks) {
  const count_t counts[RANKS] = {0, 1, 2, 3, 4};
  int own[10], share[4];
  FILL(own, 10, rank + i);
  COLLECTIVE(Reduce_scatter, Ireduce_scatter, own, share, counts, MPI_INT, MPI_SUM, WORLD);
  EXPECT_EACH(share, rank, RANK_SUM + RANKS * (rank * (rank - 1) / 2 + i));
  COLLECTIVE(Reduce_scatter_block, Ireduce_scatter_block, MPI_IN_PLACE, own, 2, MPI_INT, MPI_SUM,
             WORLD);
  EXPECT_EACH(own, 2, RANK_SUM + RANKS * (2 * rank + i));
}

CHECK_FORMS(scans_in_place) {
  int value = rank + 1;
  COLLECTIVE(Scan, Iscan, MPI_IN_PLACE, &value, 1, MPI_INT, MPI_SUM, WORLD);
  EXPECT_EQUAL(value, (rank + 1) * (rank + 2) / 2);
  value = rank + 1;
  COLLECTIVE(Exscan, Iexscan, MPI_IN_PLACE, &value, 1, MPI_INT, MPI_SUM, WORLD);
  if (rank > 0) EXPECT_EQUAL(value, rank * (rank + 1) / 2);
}

CHECK_FORMS(a_user_operation_sees_rank_order_and_its_own_layout) {
  const int prefixes[] = {1, 12, 123, 1234, 12345};
  MPI_Datatype type = every_other_int(1);
  MPI_Op op;
  MPI_Op_create(concatenate, 0, &op);
  int own[2 * RANKS], result[] = {0, -1, 0};
  FILL(own, 2 * RANKS, rank + 1);

  COLLECTIVE(Reduce, Ireduce, own, result, 2, type, op, 3, WORLD);
  if (rank == 3) EXPECT_ARRAY(result, 12345, -1, 12345);
  COLLECTIVE(Scan, Iscan, own, result, 2, type, op, WORLD);
  EXPECT_ARRAY(result, prefixes[rank], -1, prefixes[rank]);
  COLLECTIVE(Allreduce, Iallreduce, own, result, 2, type, op, WORLD);
  EXPECT_ARRAY(result, 12345, -1, 12345);
  COLLECTIVE(Exscan, Iexscan, own, result, 1, type, op, WORLD);
  if (rank > 0) EXPECT_EQUAL(result[0], prefixes[rank - 1]);
  COLLECTIVE(Reduce_scatter_block, Ireduce_scatter_block, own, result, 1, type, op, WORLD);
  EXPECT_EQUAL(result[0], 12345);
  MPI_Op_free(&op);
  MPI_Type_free(&type);
}

CHECK(a_local_reduction_puts_the_input_first) {
  MPI_Op op;
  int head = 12, tail = 3, commutative;
  MPI_Op_create(concatenate, 0, &op);
  MPI_Reduce_local(&head, &tail, 1, MPI_INT, op);
  EXPECT_EQUAL(tail, 123);
  MPI_Op_commutative(op, &commutative);
  EXPECT(!commutative);
  MPI_Op_commutative(MPI_SUM, &commutative);
  EXPECT(commutative);
  MPI_Op_free(&op);
  EXPECT(op == MPI_OP_NULL);
}
