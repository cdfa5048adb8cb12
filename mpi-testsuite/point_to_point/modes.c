/* Buffered, synchronous and ready sends. */
#define RANKS 2
#include "suite.h"

#include "large_count.h"

static int data[LARGE];

CHECK(buffered_sends_return_before_their_receives) {
  static char space[2 * (sizeof data + MPI_BSEND_OVERHEAD)];
  MPI_Buffer_attach(space, sizeof space);
  MPI_Request request;
  FILL(data, LARGE, rank + i);
  MPI_Bsend(data, LARGE, MPI_INT, right, 0, WORLD);
  FILL(data, LARGE, rank - i);
  MPI_Ibsend(data, LARGE, MPI_INT, right, 1, WORLD, &request);
  wait_for(&request);

  MPI_Recv(data, LARGE, MPI_INT, left, 0, WORLD, MPI_STATUS_IGNORE);
  EXPECT_EACH(data, LARGE, left + i);
  MPI_Recv(data, LARGE, MPI_INT, left, 1, WORLD, MPI_STATUS_IGNORE);
  EXPECT_EACH(data, LARGE, left - i);

  void *address;
  count_t size;
  MPI_Buffer_detach(&address, &size);
  EXPECT(address == space);
  EXPECT_EQUAL(size, sizeof space);
}

CHECK(a_delivered_message_frees_its_buffer_space) {
  char space[sizeof(int) + MPI_BSEND_OVERHEAD];
  MPI_Buffer_attach(space, sizeof space);
  for (int turn = 0; turn < 6; turn++) {
    int got = turn;
    if (rank == turn % 2) MPI_Bsend(&turn, 1, MPI_INT, right, 0, WORLD);
    else MPI_Recv(&got, 1, MPI_INT, left, 0, WORLD, MPI_STATUS_IGNORE);
    EXPECT_EQUAL(got, turn);
  }
  void *address;
  count_t size;
  MPI_Buffer_detach(&address, &size);
}

CHECK(a_synchronous_send_waits_for_its_receive) {
  int value = 5, done;
  if (rank == 0) {
    MPI_Request request;
    MPI_Issend(&value, 1, MPI_INT, 1, 0, WORLD, &request);
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    EXPECT(!done);
    MPI_Ssend(NULL, 0, MPI_INT, 1, 1, WORLD);
    wait_for(&request);
  } else {
    MPI_Recv(NULL, 0, MPI_INT, 0, 1, WORLD, MPI_STATUS_IGNORE);
    MPI_Recv(&done, 1, MPI_INT, 0, 0, WORLD, MPI_STATUS_IGNORE);
    EXPECT_EQUAL(done, value);
  }
}

CHECK(ready_sends_meet_posted_receives) {
  MPI_Request requests[3];
  int values[] = {rank + 10, rank + 20}, got[2];
  MPI_Irecv(&got[0], 1, MPI_INT, left, 0, WORLD, &requests[0]);
  MPI_Irecv(&got[1], 1, MPI_INT, left, 1, WORLD, &requests[1]);
  MPI_Barrier(WORLD);
  MPI_Rsend(&values[0], 1, MPI_INT, right, 0, WORLD);
  MPI_Irsend(&values[1], 1, MPI_INT, right, 1, WORLD, &requests[2]);
  MPI_Waitall(3, requests, MPI_STATUSES_IGNORE);
  EXPECT_ARRAY(got, left + 10, left + 20);
}
