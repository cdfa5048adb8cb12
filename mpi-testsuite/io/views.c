/* File views, individual pointers and data representations. */
#define RANKS 4
#include "suite.h"

#include "large_count.h"
#include "file.h"
#include "objects.h"

CHECK(four_tiles_make_one_matrix) {
  MPI_Datatype tile;
  int own[6], all[24];
  MPI_Type_create_subarray(2, (int[]){4, 6}, (int[]){2, 3}, (int[]){rank / 2 * 2, rank % 2 * 3},
                           MPI_ORDER_C, MPI_INT, &tile);
  MPI_Type_commit(&tile);
  open_file(0);
  view_ints(0, tile);
  FILL(own, 6, rank / 2 * 12 + rank % 2 * 3 + i / 3 * 6 + i % 3);
  MPI_File_write_all(file, own, 4, MPI_INT, MPI_STATUS_IGNORE);
  MPI_File_write_all(file, own + 4, 2, MPI_INT, MPI_STATUS_IGNORE);
  EXPECT_EQUAL(contents(all, sizeof all), sizeof all);
  EXPECT_EACH(all, 24, i);
  MPI_File_close(&file);
  MPI_Type_free(&tile);
}

static void open_file_of_ten_ints(void) {
  int ten[10];
  FILL(ten, 10, i);
  open_file(0);
  MPI_File_write_all(file, ten, rank == 0 ? 10 : 0, MPI_INT, MPI_STATUS_IGNORE);
  publish();
}

CHECK(offsets_count_what_the_view_shows) {
  MPI_Datatype gaps = every_other_int(2);
  MPI_Offset byte;
  int got[2];
  open_file_of_ten_ints();
  view_ints(1, gaps);
  EXPECT_EQUAL(position(), 0);
  MPI_File_get_byte_offset(file, 3, &byte);
  EXPECT_EQUAL(byte, 7 * sizeof(int));
  MPI_File_seek(file, -1, MPI_SEEK_END);
  EXPECT_EQUAL(position(), 4);
  MPI_File_seek(file, -3, MPI_SEEK_CUR);
  MPI_File_read(file, got, 2, MPI_INT, MPI_STATUS_IGNORE);
  EXPECT_ARRAY(got, 3, 5);
  MPI_File_close(&file);
  MPI_Type_free(&gaps);
}

CHECK(a_read_stops_at_the_end_of_the_file) {
  MPI_Status status;
  int got[] = {-1, -1, -1};
  open_file_of_ten_ints();
  view_ints(0, MPI_INT);
  MPI_File_read_at(file, 8, got, 3, MPI_INT, &status);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 2);
  EXPECT_ARRAY(got, 8, 9, -1);
  MPI_File_read_at(file, 50, got, 3, MPI_INT, &status);
  EXPECT_EQUAL(count_of(&status, MPI_INT), 0);
  MPI_File_close(&file);
}

CHECK(a_view_is_given_back) {
  MPI_Datatype gaps = every_other_int(2), unit, pattern;
  MPI_Offset start;
  char representation[MPI_MAX_DATAREP_STRING];
  bytes_t extent;
  open_file(0);
  MPI_File_get_view(file, &start, &unit, &pattern, representation);
  EXPECT(start == 0 && unit == MPI_BYTE && pattern == MPI_BYTE);
  view_ints(rank, gaps);
  MPI_Type_free(&gaps);
  MPI_File_get_view(file, &start, &unit, &pattern, representation);
  EXPECT(start == rank * (int)sizeof(int) && unit == MPI_INT);
  EXPECT_TEXT(representation, "native");
  MPI_File_get_type_extent(file, pattern, &extent);
  EXPECT_EQUAL(extent, 4 * sizeof(int));
  MPI_Type_free(&pattern);
  MPI_File_close(&file);
}

CHECK(external32_files_are_big_endian) {
  unsigned char bytes[4 * RANKS];
  int value = 0x0100 + rank, got;
  open_file(0);
  MPI_File_set_view(file, 0, MPI_INT, MPI_INT, "external32", MPI_INFO_NULL);
  MPI_File_write_at(file, rank, &value, 1, MPI_INT, MPI_STATUS_IGNORE);
  EXPECT_EQUAL(contents(bytes, sizeof bytes), sizeof bytes);
  EXPECT_ARRAY(bytes, 0, 0, 1, 0, 0, 0, 1, 1);
  MPI_File_read_at(file, right, &got, 1, MPI_INT, MPI_STATUS_IGNORE);
  EXPECT_EQUAL(got, 0x0100 + right);
  MPI_File_close(&file);
}
