/* Intercommunicators between ranks 0 and 1 and ranks 2 to 4. */
#define RANKS 5
#include "suite.h"

#include "objects.h"

#define LOW (rank < 2)

static MPI_Group remote_group(MPI_Comm inter) {
  MPI_Group group;
  MPI_Comm_remote_group(inter, &group);
  return group;
}

CHECK(each_side_knows_both_groups) {
  MPI_Comm inter = intercommunicator(2);
  int is_inter, remote_size;
  MPI_Comm_test_inter(WORLD, &is_inter);
  EXPECT(!is_inter);
  MPI_Comm_test_inter(inter, &is_inter);
  EXPECT(is_inter);
  MPI_Comm_remote_size(inter, &remote_size);
  EXPECT_EQUAL(remote_size, LOW ? 3 : 2);
  EXPECT_EQUAL(size_of(inter), LOW ? 2 : 3);
  EXPECT_EQUAL(rank_in(inter), LOW ? rank : rank - 2);
  EXPECT(same_groups(remote_group(inter), LOW ? GROUP(2, 3, 4) : GROUP(0, 1)));
  MPI_Comm_free(&inter);
}

CHECK(ranks_name_the_remote_group_in_a_duplicate_too) {
  MPI_Comm inter = intercommunicator(2), copy;
  MPI_Status status;
  int got, result;
  MPI_Comm_dup(inter, &copy);
  MPI_Comm_compare(inter, copy, &result);
  EXPECT_EQUAL(result, MPI_CONGRUENT);
  if (rank == 4) MPI_Send(&rank, 1, MPI_INT, 1, 0, copy);
  if (rank == 1) {
    MPI_Recv(&got, 1, MPI_INT, MPI_ANY_SOURCE, 0, copy, &status);
    EXPECT(got == 4 && status.MPI_SOURCE == 2);
  }
  MPI_Comm_free(&copy);
  MPI_Comm_free(&inter);
}

CHECK(merging_puts_the_high_side_last) {
  MPI_Comm inter = intercommunicator(2), merged;
  int members[RANKS];
  MPI_Intercomm_merge(inter, LOW, &merged);
  MPI_Allgather(&rank, 1, MPI_INT, members, 1, MPI_INT, merged);
  EXPECT_ARRAY(members, 2, 3, 4, 0, 1);
  MPI_Comm_free(&merged);
  MPI_Comm_free(&inter);
}

CHECK(split_pairs_equal_colours_and_drops_lone_ones) {
  MPI_Comm inter = intercommunicator(2), part;
  const int colours[RANKS] = {0, 1, 0, 2, 0};
  MPI_Comm_split(inter, colours[rank], -rank, &part);
  if (colours[rank] != 0) {
    EXPECT(part == MPI_COMM_NULL);
  } else {
    EXPECT(same_groups(remote_group(part), LOW ? GROUP(4, 2) : GROUP(0)));
    MPI_Comm_free(&part);
  }
  MPI_Comm_free(&inter);
}

CHECK(create_takes_a_subgroup_of_each_side) {
  MPI_Comm inter = intercommunicator(2), part;
  MPI_Group group = LOW ? GROUP(1) : GROUP(4, 3);
  MPI_Comm_create(inter, group, &part);
  if (rank == 0 || rank == 2) {
    EXPECT(part == MPI_COMM_NULL);
  } else {
    EXPECT(same_groups(remote_group(part), LOW ? GROUP(4, 3) : GROUP(1)));
    MPI_Comm_free(&part);
  }
  MPI_Group_free(&group);
  MPI_Comm_free(&inter);
}

CHECK(two_groups_suffice) {
  MPI_Group low = GROUP(0, 1), high = GROUP(2, 3, 4);
  MPI_Comm inter;
  int sum;
  MPI_Intercomm_create_from_groups(LOW ? low : high, 0, LOW ? high : low, 0, "bridge",
                                   MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &inter);
  MPI_Allreduce(&rank, &sum, 1, MPI_INT, MPI_SUM, inter);
  EXPECT_EQUAL(sum, LOW ? 9 : 1);
  MPI_Comm_free(&inter);
  MPI_Group_free(&low);
  MPI_Group_free(&high);
}
