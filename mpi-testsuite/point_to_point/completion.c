/* The calls that complete, inspect, free and cancel requests. */
#define RANKS 2
#include "suite.h"

static int got[2];
static MPI_Request receives[3];

/* Posts the receives of tags 0 and 1, with a null request after them. */
static void post_receives(void) {
  for (int tag = 0; tag < 2; tag++) {
    got[tag] = -1;
    MPI_Irecv(&got[tag], 1, MPI_INT, left, tag, WORLD, &receives[tag]);
  }
  receives[2] = MPI_REQUEST_NULL;
}

/* What came before on any rank cannot have seen this message. */
static void send_tag(int tag) {
  int value = 10 + tag;
  MPI_Barrier(WORLD);
  MPI_Send(&value, 1, MPI_INT, right, tag, WORLD);
}

static void expect_received(void) {
  EXPECT_ARRAY(got, 10, 11);
  EXPECT(receives[0] == MPI_REQUEST_NULL && receives[1] == MPI_REQUEST_NULL);
}

static void expect_empty(const MPI_Status *status) {
  EXPECT_EQUAL(status->MPI_SOURCE, MPI_ANY_SOURCE);
  EXPECT_EQUAL(status->MPI_TAG, MPI_ANY_TAG);
  EXPECT_EQUAL(count_of(status, MPI_INT), 0);
}

CHECK(test_and_get_status) {
  MPI_Status status;
  int done;
  post_receives();
  MPI_Test(&receives[0], &done, &status);
  EXPECT(!done);
  send_tag(0);
  send_tag(1);
  while (!done) MPI_Test(&receives[0], &done, &status);
  EXPECT_EQUAL(status.MPI_TAG, 0);
  for (done = 0; !done;) MPI_Request_get_status(receives[1], &done, &status);
  EXPECT_EQUAL(status.MPI_TAG, 1);
  EXPECT(receives[1] != MPI_REQUEST_NULL);
  MPI_Wait(&receives[1], &status);
  EXPECT_EQUAL(status.MPI_SOURCE, left);
  expect_received();
}

CHECK(waitany_and_testany) {
  MPI_Status status;
  int index, done;
  post_receives();
  send_tag(1);
  MPI_Waitany(3, receives, &index, &status);
  EXPECT_EQUAL(index, 1);
  EXPECT_EQUAL(status.MPI_TAG, 1);
  MPI_Testany(3, receives, &index, &done, &status);
  EXPECT(!done && index == MPI_UNDEFINED);
  send_tag(0);
  while (!done) MPI_Testany(3, receives, &index, &done, &status);
  EXPECT_EQUAL(index, 0);
  expect_received();
}

CHECK(waitsome_and_testsome) {
  MPI_Status statuses[3];
  int indices[3], count;
  post_receives();
  send_tag(1);
  MPI_Waitsome(3, receives, &count, indices, statuses);
  EXPECT(count == 1 && indices[0] == 1 && statuses[0].MPI_TAG == 1);
  MPI_Testsome(3, receives, &count, indices, statuses);
  EXPECT_EQUAL(count, 0);
  send_tag(0);
  while (count == 0) MPI_Testsome(3, receives, &count, indices, statuses);
  EXPECT(count == 1 && indices[0] == 0 && statuses[0].MPI_TAG == 0);
  expect_received();
}

CHECK(testall_completes_all_or_none) {
  MPI_Status statuses[3];
  int done;
  post_receives();
  send_tag(0);
  MPI_Testall(3, receives, &done, statuses);
  EXPECT(!done && receives[0] != MPI_REQUEST_NULL);
  send_tag(1);
  while (!done) MPI_Testall(3, receives, &done, statuses);
  EXPECT(statuses[0].MPI_TAG == 0 && statuses[1].MPI_TAG == 1);
  expect_empty(&statuses[2]);
  expect_received();
}

CHECK(null_requests_are_complete) {
  MPI_Request none = MPI_REQUEST_NULL;
  MPI_Status status;
  int index, done, count;
  MPI_Wait(&none, &status);
  expect_empty(&status);
  MPI_Test(&none, &done, &status);
  EXPECT(done);
  MPI_Waitany(1, &none, &index, &status);
  EXPECT_EQUAL(index, MPI_UNDEFINED);
  MPI_Testany(1, &none, &index, &done, &status);
  EXPECT(done && index == MPI_UNDEFINED);
  MPI_Waitsome(1, &none, &count, &index, &status);
  EXPECT_EQUAL(count, MPI_UNDEFINED);
  MPI_Testsome(1, &none, &count, &index, &status);
  EXPECT_EQUAL(count, MPI_UNDEFINED);
  MPI_Waitall(0, NULL, MPI_STATUSES_IGNORE);
}

CHECK(a_freed_send_still_arrives) {
  MPI_Request request;
  int value = 42, echo;
  if (rank == 0) {
    MPI_Isend(&value, 1, MPI_INT, 1, 0, WORLD, &request);
    MPI_Request_free(&request);
    EXPECT(request == MPI_REQUEST_NULL);
  }
  MPI_Recv(&echo, 1, MPI_INT, left, 0, WORLD, MPI_STATUS_IGNORE);
  if (rank == 1) MPI_Send(&echo, 1, MPI_INT, 0, 0, WORLD);
  EXPECT_EQUAL(echo, 42);
}

CHECK(a_cancelled_receive_takes_no_message) {
  MPI_Status status;
  int cancelled;
  post_receives();
  MPI_Cancel(&receives[0]);
  MPI_Wait(&receives[0], &status);
  MPI_Test_cancelled(&status, &cancelled);
  EXPECT(cancelled);
  MPI_Irecv(&got[0], 1, MPI_INT, left, 0, WORLD, &receives[0]);
  send_tag(0);
  send_tag(1);
  MPI_Wait(&receives[0], &status);
  MPI_Test_cancelled(&status, &cancelled);
  EXPECT(!cancelled);
  wait_for(&receives[1]);
  expect_received();
}
