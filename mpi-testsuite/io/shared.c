/* The file pointer that all ranks share. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "file.h"

static MPI_Offset shared_position(void) {
  MPI_Offset offset;
  MPI_Barrier(WORLD);
  MPI_File_get_position_shared(file, &offset);
  MPI_Barrier(WORLD);
  return offset;
}

CHECK(ordered_calls_go_by_rank) {
  int out[] = {rank, 10 + rank}, in[2], all[6];
  open_file(0);
  view_ints(0, MPI_INT);
  MPI_File_write_ordered(file, out, rank, MPI_INT, MPI_STATUS_IGNORE);
  MPI_File_write_ordered_begin(file, out + 1, 1, MPI_INT);
  MPI_File_write_ordered_end(file, out + 1, MPI_STATUS_IGNORE);
  EXPECT(shared_position() == 6 && position() == 0);
  contents(all, sizeof all);
  EXPECT_ARRAY(all, 1, 2, 12, 10, 11, 12);

  MPI_File_seek_shared(file, -6, MPI_SEEK_END);
  MPI_File_read_ordered(file, in, 2, MPI_INT, MPI_STATUS_IGNORE);
  EXPECT_EACH(in, 2, all[2 * rank + i]);
  MPI_File_seek_shared(file, -3, MPI_SEEK_CUR);
  MPI_File_read_ordered_begin(file, in, 1, MPI_INT);
  MPI_File_read_ordered_end(file, in, MPI_STATUS_IGNORE);
  EXPECT_EQUAL(in[0], 10 + rank);
  MPI_File_close(&file);
}

CHECK(each_record_is_written_once_and_read_once) {
  MPI_Request request;
  int out[] = {1 << rank, 8 << rank}, in[2], seen;
  open_file(0);
  view_ints(0, MPI_INT);
  MPI_File_write_shared(file, &out[0], 1, MPI_INT, MPI_STATUS_IGNORE);
  MPI_File_iwrite_shared(file, &out[1], 1, MPI_INT, &request);
  wait_for(&request);
  EXPECT_EQUAL(shared_position(), 2 * RANKS);
  publish();

  MPI_File_seek_shared(file, 0, MPI_SEEK_SET);
  MPI_File_read_shared(file, &in[0], 1, MPI_INT, MPI_STATUS_IGNORE);
  MPI_File_iread_shared(file, &in[1], 1, MPI_INT, &request);
  wait_for(&request);
  in[0] |= in[1];
  MPI_Allreduce(in, &seen, 1, MPI_INT, MPI_BOR, WORLD);
  EXPECT_EQUAL(seen, 63);
  view_ints(0, MPI_INT);
  EXPECT_EQUAL(shared_position(), 0);
  MPI_File_close(&file);
}

CHECK(a_sequential_file_takes_its_next_view_where_it_stands) {
  const int mode = MPI_MODE_CREATE | MPI_MODE_WRONLY | MPI_MODE_SEQUENTIAL;
  char text[2 * RANKS + 1] = "";
  MPI_File_open(WORLD, PATH, mode | MPI_MODE_DELETE_ON_CLOSE, MPI_INFO_NULL, &file);
  MPI_File_write_ordered(file, &"abc"[rank], 1, MPI_CHAR, MPI_STATUS_IGNORE);
  MPI_File_set_view(file, MPI_DISPLACEMENT_CURRENT, MPI_CHAR, MPI_CHAR, "native", MPI_INFO_NULL);
  MPI_File_write_ordered(file, &"def"[rank], 1, MPI_CHAR, MPI_STATUS_IGNORE);
  contents(text, 2 * RANKS);
  EXPECT_TEXT(text, "abcdef");
  MPI_File_close(&file);
}
