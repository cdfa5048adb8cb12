/* Blocking sends and receives: envelopes, order, wildcards and exchanges. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "objects.h"

static int out[LARGE], in[LARGE];

CHECK(a_message_carries_its_data_and_envelope) {
  const int lengths[] = {0, 1, 1000, LARGE};
  for (int tag = 0; tag < LENGTH(lengths); tag++) {
    int length = lengths[tag];
    FILL(out, length, i + tag);
    FILL(in, LARGE, -1);
    if (rank == 2) MPI_Send(out, length, MPI_INT, 0, tag, WORLD);
    if (rank != 0) continue;
    MPI_Status status;
    count_t count;
    MPI_Recv(in, LARGE, MPI_INT, 2, tag, WORLD, &status);
    MPI_Get_count(&status, MPI_INT, &count);
    EXPECT_EQUAL(count, length);
    EXPECT_EQUAL(status.MPI_SOURCE, 2);
    EXPECT_EQUAL(status.MPI_TAG, tag);
    EXPECT_EACH(in, LARGE, i < length ? i + tag : -1);
  }
}

CHECK(a_small_message_never_overtakes_a_large_one) {
  if (rank == 0) {
    MPI_Request requests[2];
    MPI_Isend(out, LARGE, MPI_INT, 1, 5, WORLD, &requests[0]);
    MPI_Isend(&rank, 1, MPI_INT, 1, 4, WORLD, &requests[1]);
    MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
  } else if (rank == 1) {
    MPI_Status first, second;
    MPI_Recv(in, LARGE, MPI_INT, 0, MPI_ANY_TAG, WORLD, &first);
    MPI_Recv(in, LARGE, MPI_INT, 0, MPI_ANY_TAG, WORLD, &second);
    EXPECT_EQUAL(first.MPI_TAG, 5);
    EXPECT_EQUAL(second.MPI_TAG, 4);
  }
}

CHECK(tags_pick_among_waiting_messages) {
  MPI_Request requests[3];
  int values[] = {10, 11, 12}, got[3];
  for (int tag = 0; tag < 3; tag++)
    MPI_Isend(&values[tag], 1, MPI_INT, right, tag, WORLD, &requests[tag]);
  for (int tag = 2; tag >= 0; tag--)
    MPI_Recv(&got[tag], 1, MPI_INT, left, tag, WORLD, MPI_STATUS_IGNORE);
  MPI_Waitall(3, requests, MPI_STATUSES_IGNORE);
  EXPECT_ARRAY(got, 10, 11, 12);
}

CHECK(any_source_hears_every_sender) {
  if (rank != 0) {
    MPI_Send(&rank, 1, MPI_INT, 0, 0, WORLD);
    return;
  }
  int heard[RANKS] = {0}, sender;
  for (int i = 1; i < RANKS; i++) {
    MPI_Status status;
    MPI_Recv(&sender, 1, MPI_INT, MPI_ANY_SOURCE, 0, WORLD, &status);
    EXPECT_EQUAL(status.MPI_SOURCE, sender);
    heard[sender]++;
  }
  EXPECT_ARRAY(heard, 0, 1, 1);
}

CHECK(the_largest_tag_works) {
  int *largest, found, got;
  MPI_Comm_get_attr(WORLD, MPI_TAG_UB, &largest, &found);
  EXPECT(found && *largest >= 32767);
  MPI_Sendrecv(&rank, 1, MPI_INT, right, *largest, &got, 1, MPI_INT, left, *largest, WORLD,
               MPI_STATUS_IGNORE);
  EXPECT_EQUAL(got, left);
}

CHECK(the_null_process_answers_at_once) {
  MPI_Status status;
  int value = 7;
  MPI_Send(&value, 1, MPI_INT, MPI_PROC_NULL, 0, WORLD);
  MPI_Recv(&value, 1, MPI_INT, MPI_PROC_NULL, 0, WORLD, &status);
  EXPECT_EQUAL(value, 7);
  EXPECT_EQUAL(status.MPI_SOURCE, MPI_PROC_NULL);
  EXPECT_EQUAL(status.MPI_TAG, MPI_ANY_TAG);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 0);
}

CHECK(sendrecv_turns_a_ring_of_large_messages) {
  FILL(out, LARGE, rank + i);
  MPI_Sendrecv(out, LARGE, MPI_INT, right, 0, in, LARGE, MPI_INT, left, 0, WORLD,
               MPI_STATUS_IGNORE);
  EXPECT_EACH(in, LARGE, left + i);
}

CHECK(sendrecv_reaches_oneself) {
  MPI_Status status;
  int got;
  MPI_Sendrecv(&rank, 1, MPI_INT, 0, 3, &got, 1, MPI_INT, 0, 3, MPI_COMM_SELF, &status);
  EXPECT_EQUAL(got, rank);
  EXPECT_EQUAL(status.MPI_SOURCE, 0);
  EXPECT_EQUAL(status.MPI_TAG, 3);
}

CHECK(sendrecv_replace_leaves_the_gaps_alone) {
  MPI_Datatype type = every_other_int(LARGE / 2);
  FILL(in, LARGE, rank + i);
  MPI_Sendrecv_replace(in, 1, type, right, 0, left, 0, WORLD, MPI_STATUS_IGNORE);
  EXPECT_EACH(in, LARGE, (i % 2 ? rank : left) + i);
  MPI_Type_free(&type);
}

CHECK(isendrecv_turns_a_ring) {
  MPI_Request request;
  FILL(out, LARGE, rank - i);
  MPI_Isendrecv(out, LARGE, MPI_INT, right, 0, in, LARGE, MPI_INT, left, 0, WORLD, &request);
  wait_for(&request);
  EXPECT_EACH(in, LARGE, left - i);
  MPI_Isendrecv_replace(in, LARGE, MPI_INT, left, 1, right, 1, WORLD, &request);
  wait_for(&request);
  EXPECT_EACH(in, LARGE, rank - i);
}
