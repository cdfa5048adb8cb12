/* The error classes of point-to-point calls. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

static int data[4];

CHECK(bad_arguments_of_a_send) {
  EXPECT_ERROR(MPI_ERR_BUFFER, MPI_Send(NULL, 1, MPI_INT, right, 0, WORLD));
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_Send(data, -1, MPI_INT, right, 0, WORLD));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Send(data, 1, MPI_DATATYPE_NULL, right, 0, WORLD));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Send(data, 1, MPI_INT, RANKS, 0, WORLD));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Send(data, 1, MPI_INT, MPI_ANY_SOURCE, 0, WORLD));
  EXPECT_ERROR(MPI_ERR_TAG, MPI_Send(data, 1, MPI_INT, right, MPI_ANY_TAG, WORLD));
  EXPECT_ERROR(MPI_ERR_COMM, MPI_Send(data, 1, MPI_INT, right, 0, MPI_COMM_NULL));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Isend(data, 1, MPI_INT, right, 0, WORLD, NULL));
}

CHECK(bad_arguments_of_a_receive_or_probe) {
  MPI_Status status;
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_Recv(data, -1, MPI_INT, left, 0, WORLD, &status));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Recv(data, 1, MPI_INT, -7, 0, WORLD, &status));
  EXPECT_ERROR(MPI_ERR_TAG, MPI_Recv(data, 1, MPI_INT, left, -7, WORLD, &status));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Probe(RANKS, 0, WORLD, &status));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Iprobe(left, 0, WORLD, NULL, &status));
}

CHECK(a_datatype_must_be_committed) {
  MPI_Datatype pair;
  MPI_Type_contiguous(2, MPI_INT, &pair);
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Send(data, 1, pair, right, 0, WORLD));
  MPI_Type_free(&pair);
}

CHECK(a_long_message_is_truncated) {
  int room[] = {0, 0, -1};
  if (rank == 0) {
    MPI_Send(data, 4, MPI_INT, 1, 0, WORLD);
    return;
  }
  EXPECT_ERROR(MPI_ERR_TRUNCATE, MPI_Recv(room, 2, MPI_INT, 0, 0, WORLD, MPI_STATUS_IGNORE));
  EXPECT_EQUAL(room[2], -1);
}

CHECK(waitall_reports_each_error_in_its_status) {
  if (rank == 0) {
    MPI_Send(data, 1, MPI_INT, 1, 0, WORLD);
    MPI_Send(data, 4, MPI_INT, 1, 1, WORLD);
    return;
  }
  MPI_Request requests[2];
  MPI_Status statuses[2];
  for (int tag = 0; tag < 2; tag++)
    MPI_Irecv(&data[tag], 1, MPI_INT, 0, tag, WORLD, &requests[tag]);
  EXPECT_ERROR(MPI_ERR_IN_STATUS, MPI_Waitall(2, requests, statuses));
  EXPECT_ERROR(MPI_SUCCESS, statuses[0].MPI_ERROR);
  EXPECT_ERROR(MPI_ERR_TRUNCATE, statuses[1].MPI_ERROR);
}

CHECK(a_buffered_send_needs_room) {
  static int large[LARGE];
  char space[MPI_BSEND_OVERHEAD + 8];
  void *address;
  int size;
  EXPECT_ERROR(MPI_ERR_BUFFER, MPI_Bsend(large, LARGE, MPI_INT, right, 0, WORLD));
  MPI_Buffer_attach(space, sizeof space);
  EXPECT_ERROR(MPI_ERR_BUFFER, MPI_Buffer_attach(large, sizeof large));
  EXPECT_ERROR(MPI_ERR_BUFFER, MPI_Bsend(large, LARGE, MPI_INT, right, 0, WORLD));
  MPI_Buffer_detach(&address, &size);
}

CHECK(requests_of_the_wrong_kind) {
  MPI_Request request = MPI_REQUEST_NULL;
  EXPECT_ERROR(MPI_ERR_REQUEST, MPI_Request_free(&request));
  EXPECT_ERROR(MPI_ERR_REQUEST, MPI_Start(&request));
  EXPECT_ERROR(MPI_ERR_REQUEST, MPI_Cancel(&request));
  MPI_Irecv(data, 1, MPI_INT, left, 0, WORLD, &request);
  EXPECT_ERROR(MPI_ERR_REQUEST, MPI_Start(&request));
  MPI_Cancel(&request);
  wait_for(&request);
}

CHECK(an_empty_message_needs_no_datatype) {
  MPI_Request request;
  EXPECT_ERROR(MPI_SUCCESS, MPI_Isend(NULL, 0, MPI_DATATYPE_NULL, right, 0, WORLD, &request));
  EXPECT_ERROR(MPI_SUCCESS,
               MPI_Recv(NULL, 0, MPI_DATATYPE_NULL, left, 0, WORLD, MPI_STATUS_IGNORE));
  wait_for(&request);
}
