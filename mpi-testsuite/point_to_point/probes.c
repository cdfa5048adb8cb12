/* Probes, and matched probes with their receives. */
#define RANKS 2
#include "suite.h"

#include "large_count.h"

static const int values[] = {1, 2, 3};
static MPI_Request sends[2];

/* Sends three ints, then one, under the same tag. */
static void start_sends(void) {
  MPI_Isend(values, 3, MPI_INT, right, 7, WORLD, &sends[0]);
  MPI_Isend(values + 2, 1, MPI_INT, right, 7, WORLD, &sends[1]);
}

CHECK(a_probe_leaves_the_message_in_place) {
  MPI_Status status;
  int got[3], found;
  start_sends();
  for (int again = 0; again < 2; again++) {
    MPI_Probe(left, MPI_ANY_TAG, WORLD, &status);
    EXPECT(status.MPI_SOURCE == left && status.MPI_TAG == 7);
    EXPECT_EQUAL(count_of(&status, MPI_INT), 3);
  }
  MPI_Iprobe(left, 8, WORLD, &found, &status);
  EXPECT(!found);
  MPI_Recv(got, 3, MPI_INT, left, 7, WORLD, MPI_STATUS_IGNORE);
  while (!found) MPI_Iprobe(left, 7, WORLD, &found, &status);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 1);
  MPI_Recv(got, 1, MPI_INT, left, 7, WORLD, MPI_STATUS_IGNORE);
  EXPECT_ARRAY(got, 3, 2, 3);
  MPI_Waitall(2, sends, MPI_STATUSES_IGNORE);
}

CHECK(a_matched_probe_takes_the_message) {
  MPI_Message first, second;
  MPI_Status status;
  MPI_Request request;
  int got[4], found = 0;
  start_sends();
  MPI_Mprobe(left, 7, WORLD, &first, &status);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 3);
  while (!found) MPI_Improbe(left, 7, WORLD, &found, &second, &status);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 1);
  MPI_Iprobe(left, 7, WORLD, &found, &status);
  EXPECT(!found);

  MPI_Mrecv(got, 1, MPI_INT, &second, &status);
  EXPECT(status.MPI_SOURCE == left && status.MPI_TAG == 7);
  MPI_Imrecv(got + 1, 3, MPI_INT, &first, &request);
  wait_for(&request);
  EXPECT_ARRAY(got, 3, 1, 2, 3);
  EXPECT(first == MPI_MESSAGE_NULL && second == MPI_MESSAGE_NULL);
  MPI_Waitall(2, sends, MPI_STATUSES_IGNORE);
}

CHECK(the_null_process_always_has_a_message) {
  MPI_Message message;
  MPI_Status status;
  int found;
  MPI_Iprobe(MPI_PROC_NULL, 0, WORLD, &found, &status);
  EXPECT(found && status.MPI_SOURCE == MPI_PROC_NULL);
  MPI_Mprobe(MPI_PROC_NULL, 0, WORLD, &message, &status);
  EXPECT(message == MPI_MESSAGE_NO_PROC);
  MPI_Mrecv(&found, 1, MPI_INT, &message, &status);
  EXPECT(message == MPI_MESSAGE_NULL && status.MPI_SOURCE == MPI_PROC_NULL);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 0);
}
