/* Opening, sizing, describing and deleting files. */
#define RANKS 3
#include "suite.h"

#include "file.h"
#include "objects.h"

#include <unistd.h>

static MPI_Offset file_size(void) {
  MPI_Offset size;
  MPI_File_get_size(file, &size);
  MPI_Barrier(WORLD);
  return size;
}

CHECK(a_file_describes_itself) {
  MPI_Group group;
  int mode, atomic;
  open_file(0);
  MPI_File_get_amode(file, &mode);
  EXPECT_EQUAL(mode, MPI_MODE_CREATE | MPI_MODE_RDWR | MPI_MODE_DELETE_ON_CLOSE);
  MPI_File_get_group(file, &group);
  EXPECT(same_groups(group, GROUP(0, 1, 2)));
  MPI_File_get_atomicity(file, &atomic);
  EXPECT(!atomic);
  MPI_File_set_atomicity(file, 1);
  MPI_File_get_atomicity(file, &atomic);
  EXPECT(atomic);
  EXPECT(MPI_File_f2c(MPI_File_c2f(file)) == file);
  MPI_File_close(&file);
  EXPECT(file == MPI_FILE_NULL);
  MPI_Barrier(WORLD);
  EXPECT(access(PATH, F_OK) != 0);
}

CHECK(hints_are_kept) {
  MPI_Info info = info_with("cb_buffer_size", "65536");
  open_file(0);
  MPI_File_set_info(file, info);
  MPI_Info_free(&info);
  MPI_File_get_info(file, &info);
  EXPECT(info_held(info, "cb_buffer_size", "65536"));
  MPI_File_close(&file);
}

CHECK(set_size_goes_both_ways_and_preallocate_only_up) {
  open_file(0);
  EXPECT_EQUAL(file_size(), 0);
  MPI_File_set_size(file, 100);
  EXPECT_EQUAL(file_size(), 100);
  MPI_File_preallocate(file, 50);
  EXPECT_EQUAL(file_size(), 100);
  MPI_File_preallocate(file, 200);
  EXPECT_EQUAL(file_size(), 200);
  MPI_File_set_size(file, 10);
  EXPECT_EQUAL(file_size(), 10);
  MPI_File_close(&file);
}

CHECK(data_outlives_a_close_and_append_starts_after_it) {
  MPI_Offset shared;
  char text[RANKS + 1] = "";
  MPI_File_open(WORLD, PATH, MPI_MODE_CREATE | MPI_MODE_EXCL | MPI_MODE_WRONLY, MPI_INFO_NULL,
                &file);
  MPI_File_write_at(file, rank, &"abc"[rank], 1, MPI_CHAR, MPI_STATUS_IGNORE);
  MPI_File_close(&file);
  MPI_Barrier(WORLD);
  MPI_File_open(WORLD, PATH, MPI_MODE_RDWR | MPI_MODE_APPEND, MPI_INFO_NULL, &file);
  MPI_File_get_position_shared(file, &shared);
  EXPECT(position() == RANKS && shared == RANKS);
  MPI_File_read_at(file, 0, text, RANKS, MPI_CHAR, MPI_STATUS_IGNORE);
  EXPECT_TEXT(text, "abc");
  MPI_File_close(&file);
  MPI_Barrier(WORLD);
  if (rank == 0) EXPECT(MPI_File_delete(PATH, MPI_INFO_NULL) == 0 && access(PATH, F_OK) != 0);
}

CHECK(each_rank_may_have_a_file_of_its_own) {
  char path[32];
  int got;
  snprintf(path, sizeof path, "suite.%d", rank);
  MPI_File_open(MPI_COMM_SELF, path, MPI_MODE_CREATE | MPI_MODE_RDWR | MPI_MODE_DELETE_ON_CLOSE,
                MPI_INFO_NULL, &file);
  MPI_File_write_all(file, &rank, 1, MPI_INT, MPI_STATUS_IGNORE);
  MPI_Barrier(WORLD);
  MPI_File_read_at(file, 0, &got, 1, MPI_INT, MPI_STATUS_IGNORE);
  EXPECT_EQUAL(got, rank);
  MPI_File_close(&file);
}
