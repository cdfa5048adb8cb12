/* Making, comparing and naming intracommunicators. */
#define RANKS 5
#include "suite.h"

#include "objects.h"

/* These are its members, by their own word and by its group. Frees the communicator. */
#define EXPECT_MEMBERS(comm, ...)                                                                  \
  do {                                                                                             \
    int members[RANKS];                                                                            \
    MPI_Group own_group;                                                                           \
    MPI_Allgather(&rank, 1, MPI_INT, members, 1, MPI_INT, comm);                                   \
    EXPECT_ARRAY(members, __VA_ARGS__);                                                            \
    MPI_Comm_group(comm, &own_group);                                                              \
    EXPECT(same_groups(own_group, GROUP(__VA_ARGS__)));                                            \
    MPI_Comm_free(&comm);                                                                          \
  } while (0)

static MPI_Comm comm;

static int compare_to_world(MPI_Comm other) {
  int result;
  MPI_Comm_compare(WORLD, other, &result);
  return result;
}

CHECK(a_duplicate_has_its_own_messages) {
  MPI_Request requests[2];
  int values[] = {1, 2}, got[2];
  MPI_Comm_dup(WORLD, &comm);
  MPI_Isend(&values[0], 1, MPI_INT, right, 0, WORLD, &requests[0]);
  MPI_Isend(&values[1], 1, MPI_INT, right, 0, comm, &requests[1]);
  MPI_Recv(&got[0], 1, MPI_INT, left, 0, comm, MPI_STATUS_IGNORE);
  MPI_Recv(&got[1], 1, MPI_INT, left, 0, WORLD, MPI_STATUS_IGNORE);
  MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
  EXPECT_ARRAY(got, 2, 1);
  EXPECT_EQUAL(compare_to_world(comm), MPI_CONGRUENT);
  EXPECT_EQUAL(compare_to_world(WORLD), MPI_IDENT);
  EXPECT_EQUAL(compare_to_world(MPI_COMM_SELF), MPI_UNEQUAL);
  MPI_Comm_free(&comm);
  EXPECT(comm == MPI_COMM_NULL);
}

CHECK(idup_does_not_block) {
  MPI_Request request;
  if (rank == 1) MPI_Recv(NULL, 0, MPI_INT, 0, 0, WORLD, MPI_STATUS_IGNORE);
  MPI_Comm_idup(WORLD, &comm, &request);
  if (rank == 0) MPI_Ssend(NULL, 0, MPI_INT, 1, 0, WORLD);
  wait_for(&request);
  EXPECT_MEMBERS(comm, 0, 1, 2, 3, 4);
}

CHECK(split_orders_by_key_then_by_rank) {
  MPI_Comm_split(WORLD, rank == 2 ? MPI_UNDEFINED : rank % 2, rank % 2 ? 7 : -rank, &comm);
  if (rank == 2) EXPECT(comm == MPI_COMM_NULL);
  else if (rank % 2) EXPECT_MEMBERS(comm, 1, 3);
  else EXPECT_MEMBERS(comm, 4, 0);
  MPI_Comm_split(WORLD, 0, -rank, &comm);
  EXPECT_EQUAL(compare_to_world(comm), MPI_SIMILAR);
  MPI_Comm_disconnect(&comm);
  EXPECT(comm == MPI_COMM_NULL);
}

CHECK(split_by_shared_memory_follows_hosts) {
  char own[MPI_MAX_PROCESSOR_NAME] = "", all[RANKS][MPI_MAX_PROCESSOR_NAME];
  int length, on_my_host = 0;
  MPI_Get_processor_name(own, &length);
  MPI_Allgather(own, sizeof own, MPI_CHAR, all, sizeof own, MPI_CHAR, WORLD);
  for (int i = 0; i < RANKS; i++) on_my_host += strcmp(all[i], own) == 0;
  MPI_Comm_split_type(WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &comm);
  EXPECT_EQUAL(size_of(comm), on_my_host);
  MPI_Comm_free(&comm);
}

CHECK(create_takes_disjoint_groups) {
  MPI_Group group = rank % 2 ? GROUP(3, 1) : GROUP(4, 0);
  MPI_Comm_create(WORLD, rank == 2 ? MPI_GROUP_EMPTY : group, &comm);
  MPI_Group_free(&group);
  if (rank == 2) EXPECT(comm == MPI_COMM_NULL);
  else if (rank % 2) EXPECT_MEMBERS(comm, 3, 1);
  else EXPECT_MEMBERS(comm, 4, 0);
}

CHECK(create_group_involves_only_the_members) {
  if (rank % 2) return;
  MPI_Group group = GROUP(2, 4, 0);
  MPI_Comm_create_group(WORLD, group, 5, &comm);
  MPI_Group_free(&group);
  EXPECT_MEMBERS(comm, 2, 4, 0);
}

static void expect_hint(const char *key) {
  MPI_Info used;
  MPI_Comm_get_info(comm, &used);
  EXPECT(info_held(used, key, "true"));
  MPI_Comm_free(&comm);
}

CHECK(hints_are_kept) {
  const char *key = "mpi_assert_no_any_tag";
  MPI_Info info = info_with(key, "true");
  MPI_Request request;
  MPI_Comm_dup_with_info(WORLD, info, &comm);
  expect_hint(key);
  MPI_Comm_idup_with_info(WORLD, info, &comm, &request);
  wait_for(&request);
  expect_hint(key);
  MPI_Comm_dup(WORLD, &comm);
  MPI_Comm_set_info(comm, info);
  expect_hint(key);
  MPI_Info_free(&info);
}

CHECK(names_are_local_and_not_inherited) {
  char name[MPI_MAX_OBJECT_NAME];
  int length;
  MPI_Comm_get_name(WORLD, name, &length);
  EXPECT_TEXT(name, "MPI_COMM_WORLD");
  MPI_Comm_dup(WORLD, &comm);
  if (rank == 0) MPI_Comm_set_name(comm, "solver");
  MPI_Barrier(comm);
  MPI_Comm_get_name(comm, name, &length);
  EXPECT_TEXT(name, rank == 0 ? "solver" : "");
  EXPECT_EQUAL(length, strlen(name));
  MPI_Comm_free(&comm);
}
