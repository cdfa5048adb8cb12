/* The error classes of groups, communicators and attributes. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

#include "objects.h"

CHECK(groups) {
  MPI_Group both = GROUP(0, 1), result;
  int size;
  EXPECT_ERROR(MPI_ERR_GROUP, MPI_Group_size(MPI_GROUP_NULL, &size));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Group_incl(both, 1, (int[]){2}, &result));
  /* MPICH lets a rank appear twice. */
  if (!ON_MPICH) EXPECT_ERROR(MPI_ERR_RANK, MPI_Group_incl(both, 2, (int[]){1, 1}, &result));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Group_excl(both, 1, (int[]){-1}, &result));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Group_translate_ranks(both, 1, (int[]){2}, both, &size));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Group_range_incl(both, 1, (int[][3]){{0, 1, 0}}, &result));
  MPI_Group_free(&both);
}

CHECK(communicators) {
  MPI_Comm comm = WORLD;
  int number;
  EXPECT_ERROR(MPI_ERR_COMM, MPI_Comm_rank(MPI_COMM_NULL, &number));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Comm_size(WORLD, NULL));
  EXPECT_ERROR(MPI_ERR_COMM, MPI_Comm_free(&comm));
  EXPECT_ERROR(MPI_ERR_GROUP, MPI_Comm_create(WORLD, MPI_GROUP_NULL, &comm));
}

CHECK(the_wrong_kind_of_communicator) {
  MPI_Comm inter = intercommunicator(1), merged;
  int number;
  if (!ON_MPICH) { /* it does not check these */
    EXPECT_ERROR(MPI_ERR_COMM, MPI_Comm_remote_size(WORLD, &number));
    EXPECT_ERROR(MPI_ERR_COMM, MPI_Intercomm_merge(WORLD, 0, &merged));
  }
  EXPECT_ERROR(MPI_ERR_COMM, MPI_Scan(&rank, &number, 1, MPI_INT, MPI_SUM, inter));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Send(&rank, 1, MPI_INT, 1, 0, inter));
  MPI_Comm_free(&inter);
}

CHECK(keys) {
  void *value;
  int key, found;
  EXPECT_ERROR(MPI_ERR_KEYVAL, MPI_Comm_get_attr(WORLD, MPI_KEYVAL_INVALID, &value, &found));
  EXPECT_ERROR(MPI_ERR_KEYVAL, MPI_Comm_set_attr(WORLD, MPI_TAG_UB, &found));
  MPI_Type_create_keyval(MPI_TYPE_NULL_COPY_FN, MPI_TYPE_NULL_DELETE_FN, &key, NULL);
  EXPECT_ERROR(MPI_ERR_KEYVAL, MPI_Comm_set_attr(WORLD, key, &found));
  MPI_Type_free_keyval(&key);
}

static int refuse(MPI_Comm comm, int key, void *state, void *value, void *copy, int *keep) {
  (void)comm, (void)key, (void)state, (void)value, (void)copy, (void)keep;
  return MPI_ERR_OTHER;
}

CHECK(a_failing_callback_fails_the_duplication) {
  MPI_Comm copy;
  int key;
  MPI_Comm_create_keyval(refuse, MPI_COMM_NULL_DELETE_FN, &key, NULL);
  MPI_Comm_set_attr(WORLD, key, NULL);
  EXPECT_ERROR(MPI_ERR_OTHER, MPI_Comm_dup(WORLD, &copy));
  MPI_Comm_delete_attr(WORLD, key);
  MPI_Comm_free_keyval(&key);
}
