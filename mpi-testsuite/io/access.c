/* Every form of read and write, through views that deal the ints of a file to the ranks in turn. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "file.h"
#include "objects.h"

/* The file will hold 0, 1, 2 and so on. In memory, a gap follows each int. */
static int out[4], in[4];
static MPI_Datatype gaps;
static MPI_Status status;
static MPI_Request request;

static void begin(void) {
  MPI_Datatype turn;
  MPI_Type_create_resized(MPI_INT, 0, RANKS * sizeof(int), &turn);
  MPI_Type_commit(&turn);
  open_file(0);
  view_ints(rank, turn);
  MPI_Type_free(&turn);
  gaps = every_other_int(2);
  FILL(out, 4, i % 2 ? -2 : rank + RANKS * i / 2);
  FILL(in, 4, -1);
}

static void expect_written(MPI_Offset pointer) {
  int all[2 * RANKS + 1];
  EXPECT_EQUAL(position(), pointer);
  EXPECT_EQUAL(contents(all, sizeof all), 2 * RANKS * sizeof(int));
  EXPECT_EACH(all, 2 * RANKS, i);
  MPI_File_seek(file, 0, MPI_SEEK_SET);
}

static void expect_read(MPI_Offset pointer) {
  EXPECT_EQUAL(position(), pointer);
  EXPECT_ARRAY(in, rank, -1, rank + RANKS, -1);
  MPI_Type_free(&gaps);
  MPI_File_close(&file);
}

/* Writes and reads back with the calls of one form; `finish` completes each. */
#define CHECK_ACCESS(name, pointer, write, finish_write, read, finish_read)                        \
  CHECK(name) {                                                                                    \
    begin();                                                                                       \
    write;                                                                                         \
    finish_write;                                                                                  \
    expect_written(pointer);                                                                       \
    read;                                                                                          \
    finish_read;                                                                                   \
    expect_read(pointer);                                                                          \
  }
#define COUNTED EXPECT_EQUAL(count_of(&status, MPI_INT), 2)
#define WAITED wait_for(&request)

/* clang-format off */
CHECK_ACCESS(at_an_offset, 0,
             MPI_File_write_at(file, 0, out, 1, gaps, &status), COUNTED,
             MPI_File_read_at(file, 0, in, 1, gaps, &status), COUNTED)
CHECK_ACCESS(at_an_offset_together, 0,
             MPI_File_write_at_all(file, 0, out, 1, gaps, &status), COUNTED,
             MPI_File_read_at_all(file, 0, in, 1, gaps, &status), COUNTED)
CHECK_ACCESS(at_an_offset_without_blocking, 0,
             MPI_File_iwrite_at(file, 0, out, 1, gaps, &request), WAITED,
             MPI_File_iread_at(file, 0, in, 1, gaps, &request), WAITED)
CHECK_ACCESS(at_an_offset_together_without_blocking, 0,
             MPI_File_iwrite_at_all(file, 0, out, 1, gaps, &request), WAITED,
             MPI_File_iread_at_all(file, 0, in, 1, gaps, &request), WAITED)
CHECK_ACCESS(at_an_offset_in_two_steps, 0,
             MPI_File_write_at_all_begin(file, 0, out, 1, gaps),
             MPI_File_write_at_all_end(file, out, &status); COUNTED,
             MPI_File_read_at_all_begin(file, 0, in, 1, gaps),
             MPI_File_read_at_all_end(file, in, &status); COUNTED)
CHECK_ACCESS(at_the_pointer, 2,
             MPI_File_write(file, out, 1, gaps, &status), COUNTED,
             MPI_File_read(file, in, 1, gaps, &status), COUNTED)
CHECK_ACCESS(at_the_pointer_together, 2,
             MPI_File_write_all(file, out, 1, gaps, &status), COUNTED,
             MPI_File_read_all(file, in, 1, gaps, &status), COUNTED)
CHECK_ACCESS(at_the_pointer_without_blocking, 2,
             MPI_File_iwrite(file, out, 1, gaps, &request), WAITED,
             MPI_File_iread(file, in, 1, gaps, &request), WAITED)
CHECK_ACCESS(at_the_pointer_together_without_blocking, 2,
             MPI_File_iwrite_all(file, out, 1, gaps, &request), WAITED,
             MPI_File_iread_all(file, in, 1, gaps, &request), WAITED)
CHECK_ACCESS(at_the_pointer_in_two_steps, 2,
             MPI_File_write_all_begin(file, out, 1, gaps),
             MPI_File_write_all_end(file, out, &status); COUNTED,
             MPI_File_read_all_begin(file, in, 1, gaps),
             MPI_File_read_all_end(file, in, &status); COUNTED)
/* clang-format on */
