/* Attributes cached on communicators, datatypes and windows. */
#define RANKS 2
#include "suite.h"

/* Each attribute points into this array, and deleting it counts there. */
static int deletions[3];

static int copy_to_next(MPI_Comm comm, int key, void *state, void *value, void *copy, int *keep) {
  (void)comm, (void)key;
  EXPECT(state == &rank);
  *(int **)copy = (int *)value + 1;
  *keep = 1;
  return MPI_SUCCESS;
}

/* All kinds of handle are ints, so one callback serves them all. */
static int count_deletion(int handle, int key, void *value, void *state) {
  (void)handle, (void)key, (void)state;
  ++*(int *)value;
  return MPI_SUCCESS;
}

static void *attribute(MPI_Comm comm, int key) {
  void *value;
  int found;
  MPI_Comm_get_attr(comm, key, &value, &found);
  return found ? value : NULL;
}

CHECK(replacing_deleting_and_freeing_run_the_callback) {
  MPI_Comm comm;
  int key;
  FILL(deletions, 3, 0);
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, count_deletion, &key, NULL);
  MPI_Comm_dup(WORLD, &comm);
  EXPECT(attribute(comm, key) == NULL);
  MPI_Comm_set_attr(comm, key, &deletions[0]);
  MPI_Comm_set_attr(comm, key, &deletions[1]);
  EXPECT(attribute(comm, key) == &deletions[1]);
  EXPECT_ARRAY(deletions, 1, 0, 0);
  MPI_Comm_delete_attr(comm, key);
  EXPECT(attribute(comm, key) == NULL);
  MPI_Comm_set_attr(comm, key, &deletions[2]);
  MPI_Comm_free_keyval(&key);
  EXPECT_EQUAL(key, MPI_KEYVAL_INVALID);
  EXPECT_ARRAY(deletions, 1, 1, 0);
  MPI_Comm_free(&comm);
  EXPECT_ARRAY(deletions, 1, 1, 1);
}

CHECK(only_duplicates_inherit_and_as_the_callback_says) {
  MPI_Comm_copy_attr_function *copiers[] = {MPI_COMM_NULL_COPY_FN, MPI_COMM_DUP_FN, copy_to_next};
  void *inherited[] = {NULL, &deletions[0], &deletions[1]};
  for (int i = 0; i < 3; i++) {
    MPI_Comm copy, part;
    int key;
    MPI_Comm_create_keyval(copiers[i], MPI_COMM_NULL_DELETE_FN, &key, &rank);
    MPI_Comm_set_attr(WORLD, key, &deletions[0]);
    MPI_Comm_dup(WORLD, &copy);
    MPI_Comm_split(WORLD, 0, 0, &part);
    EXPECT(attribute(copy, key) == inherited[i]);
    EXPECT(attribute(part, key) == NULL);
    MPI_Comm_free(&copy);
    MPI_Comm_free(&part);
    MPI_Comm_delete_attr(WORLD, key);
    MPI_Comm_free_keyval(&key);
  }
}

CHECK(the_world_describes_its_environment) {
  int *host = attribute(WORLD, MPI_HOST), *io = attribute(WORLD, MPI_IO);
  int *global = attribute(WORLD, MPI_WTIME_IS_GLOBAL), *last = attribute(WORLD, MPI_LASTUSEDCODE);
  EXPECT(host && *host == MPI_PROC_NULL);
  EXPECT(io && *io == MPI_ANY_SOURCE);
  EXPECT(global && (*global == 0 || *global == 1));
  EXPECT(last && *last >= MPI_ERR_LASTCODE);
}

CHECK(on_datatypes) {
  MPI_Datatype type, copy;
  void *value;
  int key, found;
  FILL(deletions, 3, 0);
  MPI_Type_create_keyval(MPI_TYPE_DUP_FN, count_deletion, &key, NULL);
  MPI_Type_contiguous(2, MPI_INT, &type);
  MPI_Type_set_attr(type, key, deletions);
  MPI_Type_dup(type, &copy);
  MPI_Type_delete_attr(type, key);
  MPI_Type_get_attr(type, key, &value, &found);
  EXPECT(!found && deletions[0] == 1);
  MPI_Type_get_attr(copy, key, &value, &found);
  EXPECT(found && value == deletions);
  MPI_Type_free(&type);
  MPI_Type_free(&copy);
  EXPECT_EQUAL(deletions[0], 2);
  MPI_Type_free_keyval(&key);
}

CHECK(on_windows) {
  MPI_Win window;
  void *value;
  int key, found;
  FILL(deletions, 3, 0);
  MPI_Win_create_keyval(MPI_WIN_NULL_COPY_FN, count_deletion, &key, NULL);
  MPI_Win_create(NULL, 0, 1, MPI_INFO_NULL, WORLD, &window);
  MPI_Win_set_attr(window, key, &deletions[0]);
  MPI_Win_get_attr(window, key, &value, &found);
  EXPECT(found && value == &deletions[0]);
  MPI_Win_delete_attr(window, key);
  MPI_Win_set_attr(window, key, &deletions[1]);
  MPI_Win_free(&window);
  EXPECT_ARRAY(deletions, 1, 1, 0);
  MPI_Win_free_keyval(&key);
}

static int free_own_key(MPI_Comm comm, int key, void *value, void *calls) {
  (void)comm, (void)value;
  ++*(int *)calls;
  return MPI_Comm_free_keyval(&key);
}

CHECK(each_delete_callback_may_free_the_key) {
  MPI_Comm copies[3];
  int key, calls = 0;
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, free_own_key, &key, &calls);
  for (int i = 0; i < 3; i++) {
    MPI_Comm_dup(WORLD, &copies[i]);
    MPI_Comm_set_attr(copies[i], key, NULL);
  }
  for (int i = 0; i < 3; i++) MPI_Comm_free(&copies[i]);
  EXPECT_EQUAL(calls, 3);
}
