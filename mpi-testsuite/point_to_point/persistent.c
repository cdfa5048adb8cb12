/* Persistent and partitioned requests. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "objects.h"

CHECK(every_mode_restarts_with_fresh_data) {
  char space[3 * (sizeof(int) + MPI_BSEND_OVERHEAD)];
  MPI_Buffer_attach(space, sizeof space);
  MPI_Request sends[4], receives[4];
  int out[4], in[4];
  MPI_Send_init(&out[0], 1, MPI_INT, right, 0, WORLD, &sends[0]);
  MPI_Bsend_init(&out[1], 1, MPI_INT, right, 1, WORLD, &sends[1]);
  MPI_Ssend_init(&out[2], 1, MPI_INT, right, 2, WORLD, &sends[2]);
  MPI_Rsend_init(&out[3], 1, MPI_INT, right, 3, WORLD, &sends[3]);
  for (int tag = 0; tag < 4; tag++)
    MPI_Recv_init(&in[tag], 1, MPI_INT, left, tag, WORLD, &receives[tag]);
  for (int turn = 0; turn < 3; turn++) {
    FILL(out, 4, 100 * turn + 10 * rank + i);
    MPI_Startall(4, receives);
    MPI_Barrier(WORLD);
    MPI_Startall(4, sends);
    MPI_Waitall(4, sends, MPI_STATUSES_IGNORE);
    MPI_Waitall(4, receives, MPI_STATUSES_IGNORE);
    EXPECT_EACH(in, 4, 100 * turn + 10 * left + i);
  }
  for (int i = 0; i < 4; i++) {
    MPI_Request_free(&sends[i]);
    MPI_Request_free(&receives[i]);
  }
  void *address;
  count_t size;
  MPI_Buffer_detach(&address, &size);
}

CHECK(an_inactive_request_counts_as_null_but_stays) {
  MPI_Request request;
  MPI_Status status;
  int value, index;
  MPI_Recv_init(&value, 1, MPI_INT, left, 0, WORLD, &request);
  MPI_Wait(&request, &status);
  EXPECT_EQUAL(status.MPI_SOURCE, MPI_ANY_SOURCE);
  MPI_Waitany(1, &request, &index, &status);
  EXPECT_EQUAL(index, MPI_UNDEFINED);
  EXPECT(request != MPI_REQUEST_NULL);
  MPI_Request_free(&request);
}

CHECK(a_request_outlives_its_datatype_and_communicator) {
  MPI_Datatype type = every_other_int(2);
  MPI_Request requests[2];
  MPI_Comm comm;
  int out[] = {rank, -1, rank + 10, -1}, in[2];
  MPI_Comm_dup(WORLD, &comm);
  MPI_Send_init(out, 1, type, right, 0, comm, &requests[0]);
  MPI_Irecv(in, 2, MPI_INT, left, 0, comm, &requests[1]);
  MPI_Type_free(&type);
  MPI_Start(&requests[0]);
  MPI_Comm_free(&comm);
  MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
  EXPECT_ARRAY(in, left, left + 10);
  MPI_Request_free(&requests[0]);
}

CHECK(partitions_are_marked_in_any_order_and_cut_differently) {
  MPI_Request send, receive;
  int out[12] = {0}, in[12];
  MPI_Psend_init(out, 6, 2, MPI_INT, right, 0, WORLD, MPI_INFO_NULL, &send);
  MPI_Precv_init(in, 3, 4, MPI_INT, left, 0, WORLD, MPI_INFO_NULL, &receive);
  for (int turn = 0; turn < 2; turn++) {
    MPI_Start(&receive);
    MPI_Start(&send);
    FILL(out, 12, 100 * turn + rank + i);
    MPI_Pready(5, send);
    MPI_Pready_range(1, 2, send);
    MPI_Pready_list(3, (int[]){4, 0, 3}, send);
    for (int arrived = 0; !arrived;) MPI_Parrived(receive, 1, &arrived);
    EXPECT_EACH(in + 4, 4, 100 * turn + left + 4 + i);
    wait_for(&send);
    wait_for(&receive);
    EXPECT_EACH(in, 12, 100 * turn + left + i);
  }
  MPI_Request_free(&send);
  MPI_Request_free(&receive);
}
