/* The error classes of collectives and operations. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

static int out[RANKS], in[RANKS];

CHECK(bad_arguments) {
  EXPECT_ERROR(MPI_ERR_COMM, MPI_Barrier(MPI_COMM_NULL));
  EXPECT_ERROR(MPI_ERR_ROOT, MPI_Bcast(out, 1, MPI_INT, RANKS, WORLD));
  EXPECT_ERROR(MPI_ERR_ROOT, MPI_Gather(out, 1, MPI_INT, in, 1, MPI_INT, MPI_ROOT, WORLD));
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_Bcast(out, -1, MPI_INT, 0, WORLD));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_Alltoall(out, 1, MPI_INT, in, 1, MPI_DATATYPE_NULL, WORLD));
  EXPECT_ERROR(MPI_ERR_COUNT,
               MPI_Allgatherv(out, 1, MPI_INT, in, (int[]){1, -1}, (int[]){0, 1}, MPI_INT, WORLD));
}

CHECK(bad_buffers) {
  EXPECT_ERROR(MPI_ERR_BUFFER, MPI_Allreduce(out, out, 1, MPI_INT, MPI_SUM, WORLD));
  EXPECT_ERROR(MPI_ERR_BUFFER, MPI_Allreduce(out, MPI_IN_PLACE, 1, MPI_INT, MPI_SUM, WORLD));
  EXPECT_ERROR(MPI_ERR_BUFFER, MPI_Allgather(out, 1, MPI_INT, NULL, 1, MPI_INT, WORLD));
}

CHECK(an_operation_must_suit_the_type) {
  EXPECT_ERROR(MPI_ERR_OP, MPI_Allreduce(out, in, 1, MPI_INT, MPI_OP_NULL, WORLD));
  EXPECT_ERROR(MPI_ERR_OP, MPI_Allreduce(out, in, 1, MPI_FLOAT, MPI_BAND, WORLD));
  EXPECT_ERROR(MPI_ERR_OP, MPI_Scan(out, in, 1, MPI_INT, MPI_MAXLOC, WORLD));
  EXPECT_ERROR(MPI_ERR_OP, MPI_Reduce_local(out, in, 1, MPI_C_FLOAT_COMPLEX, MPI_MAX));
}

CHECK(a_predefined_operation_is_not_freed) {
  MPI_Op op = MPI_SUM;
  EXPECT_ERROR(MPI_ERR_OP, MPI_Op_free(&op));
}
