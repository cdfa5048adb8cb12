/* Groups and their algebra. */
#define RANKS 6
#include "suite.h"

#include "objects.h"

static int compare(MPI_Group one, MPI_Group other) {
  int result;
  MPI_Group_compare(one, other, &result);
  MPI_Group_free(&other);
  return result;
}

CHECK(size_rank_and_translation) {
  MPI_Group group = GROUP(4, 1, 3), other = GROUP(3, 4);
  const int places[RANKS] = {MPI_UNDEFINED, 1, MPI_UNDEFINED, 2, 0, MPI_UNDEFINED};
  int size, place, translated[4];
  MPI_Group_size(group, &size);
  MPI_Group_rank(group, &place);
  EXPECT(size == 3 && place == places[rank]);
  MPI_Group_translate_ranks(group, 4, (int[]){0, 1, 2, MPI_PROC_NULL}, other, translated);
  EXPECT_ARRAY(translated, 1, MPI_UNDEFINED, 0, MPI_PROC_NULL);
  MPI_Group_free(&group);
  MPI_Group_free(&other);
  EXPECT(group == MPI_GROUP_NULL);
}

CHECK(comparison_sees_members_and_order) {
  MPI_Group group = GROUP(0, 2, 4);
  EXPECT_EQUAL(compare(group, GROUP(0, 2, 4)), MPI_IDENT);
  EXPECT_EQUAL(compare(group, GROUP(4, 2, 0)), MPI_SIMILAR);
  EXPECT_EQUAL(compare(group, GROUP(0, 2, 5)), MPI_UNEQUAL);
  EXPECT_EQUAL(compare(group, GROUP(0, 2)), MPI_UNEQUAL);
  MPI_Group_free(&group);
}

CHECK(set_operations_keep_the_order_of_the_first) {
  MPI_Group one = GROUP(5, 1, 3), other = GROUP(3, 0, 5), result;
  MPI_Group_union(one, other, &result);
  EXPECT(same_groups(result, GROUP(5, 1, 3, 0)));
  MPI_Group_intersection(one, other, &result);
  EXPECT(same_groups(result, GROUP(5, 3)));
  MPI_Group_difference(one, other, &result);
  EXPECT(same_groups(result, GROUP(1)));
  MPI_Group_difference(one, one, &result);
  EXPECT_EQUAL(compare(MPI_GROUP_EMPTY, result), MPI_IDENT);
  MPI_Group_free(&one);
  MPI_Group_free(&other);
}

CHECK(exclusions_and_ranges) {
  MPI_Group reversed = GROUP(5, 4, 3, 2, 1, 0), result;
  int ranges[][3] = {{5, 0, -2}, {0, 0, 1}};
  MPI_Group_excl(reversed, 2, (int[]){4, 0}, &result);
  EXPECT(same_groups(result, GROUP(4, 3, 2, 0)));
  MPI_Group_range_incl(reversed, 2, ranges, &result);
  EXPECT(same_groups(result, GROUP(0, 2, 4, 5)));
  MPI_Group_range_excl(reversed, 2, ranges, &result);
  EXPECT(same_groups(result, GROUP(3, 1)));
  MPI_Group_free(&reversed);
}
