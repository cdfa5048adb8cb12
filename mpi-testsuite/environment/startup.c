/* Starting and ending MPI, and what may be asked before and after. */
#define RANKS 2
#define OWN_MAIN
#include "suite.h"

static int farewells[2], farewell_count;

static void expect_state(int initialized, int finalized) {
  int flag;
  MPI_Initialized(&flag);
  EXPECT_EQUAL(flag, initialized);
  MPI_Finalized(&flag);
  EXPECT_EQUAL(flag, finalized);
}

static void expect_versions(void) {
  char text[MPI_MAX_LIBRARY_VERSION_STRING];
  int version, subversion, length;
  MPI_Get_version(&version, &subversion);
  EXPECT(version == MPI_VERSION && subversion == MPI_SUBVERSION);
  MPI_Get_library_version(text, &length);
  EXPECT(length > 0 && text[0] != '\0');
}

static void start_with_threads(void) {
  int provided, level, is_main;
  MPI_Comm parent;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  rank = rank_in(WORLD);
  MPI_Query_thread(&level);
  MPI_Is_thread_main(&is_main);
  EXPECT(provided >= MPI_THREAD_FUNNELED && level == provided && is_main);
  MPI_Comm_get_parent(&parent);
  EXPECT(parent == MPI_COMM_NULL);
}

static void expect_time_to_pass(void) {
  double start = MPI_Wtime();
  MPI_Barrier(WORLD);
  EXPECT(MPI_Wtime() > start);
  EXPECT(MPI_Wtick() > 0 && MPI_Wtick() < 0.1);
}

/* MPI_Finalize first deletes the attributes of MPI_COMM_SELF, while MPI still works. */
static int farewell(MPI_Comm comm, int key, void *value, void *state) {
  (void)comm, (void)key, (void)state;
  expect_state(1, 0);
  farewells[farewell_count++] = *(int *)value;
  return MPI_Barrier(WORLD);
}

static void leave_attribute(int *value) {
  int key;
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, farewell, &key, NULL);
  MPI_Comm_set_attr(MPI_COMM_SELF, key, value);
  MPI_Comm_free_keyval(&key);
}

int main(void) {
  int first = 1, second = 2;
  expect_state(0, 0);
  expect_versions();
  start_with_threads();
  expect_state(1, 0);
  expect_time_to_pass();
  leave_attribute(&first);
  leave_attribute(&second);
  MPI_Finalize();
  EXPECT_ARRAY(farewells, second, first);
  expect_state(1, 1);
  expect_versions();
  return verdict();
}
