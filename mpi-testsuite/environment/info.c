/* Info objects. */
#define RANKS 2
#include "suite.h"

#include "objects.h"

static int key_count(MPI_Info info) {
  int count;
  MPI_Info_get_nkeys(info, &count);
  return count;
}

CHECK(keys_are_set_replaced_and_deleted) {
  MPI_Info info = info_with("colour", "red");
  char key[MPI_MAX_INFO_KEY + 1];
  MPI_Info_set(info, "shape", "round");
  MPI_Info_set(info, "shape", "square");
  EXPECT_EQUAL(key_count(info), 2);
  MPI_Info_delete(info, "colour");
  MPI_Info_get_nthkey(info, 0, key);
  EXPECT_TEXT(key, "shape");
  EXPECT(info_held(info, "shape", "square"));
}

CHECK(a_duplicate_is_independent) {
  MPI_Info info = info_with("colour", "red"), copy;
  MPI_Info_dup(info, &copy);
  MPI_Info_set(info, "colour", "blue");
  EXPECT(info_held(copy, "colour", "red"));
  MPI_Info_free(&info);
  EXPECT(info == MPI_INFO_NULL);
}

CHECK(values_are_cut_to_the_room_given) {
  MPI_Info info = info_with("colour", "crimson");
  char value[8];
  int length, found;
  MPI_Info_get_valuelen(info, "colour", &length, &found);
  EXPECT(found && length == 7);
  length = 4;
  MPI_Info_get_string(info, "colour", &length, value, &found);
  EXPECT_TEXT(value, "cri");
  EXPECT_EQUAL(length, 8);
  MPI_Info_get(info, "Colour", 7, value, &found);
  EXPECT(!found);
  EXPECT_TEXT(value, "cri");
  MPI_Info_free(&info);
}

CHECK(the_environment_is_an_info) {
  MPI_Info info;
  MPI_Info_create_env(0, NULL, &info);
  EXPECT_EQUAL(key_count(info), key_count(MPI_INFO_ENV));
  MPI_Info_free(&info);
}
