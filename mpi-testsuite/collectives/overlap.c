/* Collectives that are under way together, or beside other traffic. */
#define RANKS 4
#include "suite.h"

#include "objects.h"

CHECK(several_complete_in_any_order) {
  MPI_Request requests[RANKS];
  int values[RANKS];
  FILL(values, RANKS, 10 * rank + i);
  for (int root = 0; root < RANKS; root++)
    MPI_Ibcast(&values[root], 1, MPI_INT, root, WORLD, &requests[root]);
  for (int i = 0; i < RANKS; i++) wait_for(&requests[(rank + i) % RANKS]);
  EXPECT_EACH(values, RANKS, 11 * i);
}

CHECK(one_advances_while_a_rank_blocks_in_a_receive) {
  MPI_Request request;
  int sum;
  MPI_Iallreduce(&rank, &sum, 1, MPI_INT, MPI_SUM, WORLD, &request);
  if (rank == 0) MPI_Recv(NULL, 0, MPI_INT, 3, 0, WORLD, MPI_STATUS_IGNORE);
  wait_for(&request);
  if (rank == 3) MPI_Send(NULL, 0, MPI_INT, 0, 0, WORLD);
  EXPECT_EQUAL(sum, 6);
}

CHECK(a_barrier_is_incomplete_until_the_last_rank_enters) {
  MPI_Request request;
  int done = 0;
  if (rank == 1) MPI_Recv(NULL, 0, MPI_INT, 0, 0, WORLD, MPI_STATUS_IGNORE);
  MPI_Ibarrier(WORLD, &request);
  if (rank == 0) {
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    EXPECT(!done);
    MPI_Send(NULL, 0, MPI_INT, 1, 0, WORLD);
  }
  while (!done) MPI_Test(&request, &done, MPI_STATUS_IGNORE);
}

CHECK(a_receive_never_takes_a_message_of_a_collective) {
  MPI_Request request;
  int got, all[RANKS];
  MPI_Irecv(&got, 1, MPI_INT, left, MPI_ANY_TAG, WORLD, &request);
  MPI_Allgather(&right, 1, MPI_INT, all, 1, MPI_INT, WORLD);
  MPI_Send(&rank, 1, MPI_INT, right, 0, WORLD);
  wait_for(&request);
  EXPECT_EQUAL(got, left);
  EXPECT_ARRAY(all, 1, 2, 3, 0);
}

CHECK(a_datatype_may_be_freed_meanwhile) {
  MPI_Datatype type = every_other_int(2);
  MPI_Request request;
  int data[] = {rank, rank, rank, rank};
  MPI_Ibcast(data, 1, type, 2, WORLD, &request);
  MPI_Type_free(&type);
  wait_for(&request);
  EXPECT_ARRAY(data, 2, rank, 2, rank);
}

CHECK(persistent_ones_read_their_buffers_at_each_start) {
  MPI_Request requests[2];
  int own = 0, sum, prefix;
  MPI_Allreduce_init(&own, &sum, 1, MPI_INT, MPI_SUM, WORLD, MPI_INFO_NULL, &requests[0]);
  MPI_Scan_init(&own, &prefix, 1, MPI_INT, MPI_SUM, WORLD, MPI_INFO_NULL, &requests[1]);
  for (int turn = 1; turn <= 3; turn++) {
    own = turn * rank;
    MPI_Startall(2, requests);
    MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
    EXPECT_EQUAL(sum, 6 * turn);
    EXPECT_EQUAL(prefix, turn * rank * (rank + 1) / 2);
  }
  MPI_Request_free(&requests[0]);
  MPI_Request_free(&requests[1]);
}
