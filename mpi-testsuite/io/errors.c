/* The error classes and handlers of files. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

#include "file.h"

static MPI_File other;
static MPI_Status status;
static int value;

static int open_as(const char *path, int mode) {
  return MPI_File_open(WORLD, path, mode, MPI_INFO_NULL, &other);
}

CHECK(opening_fails_on_every_rank) {
  EXPECT_ERROR(MPI_ERR_NO_SUCH_FILE, open_as("absent", MPI_MODE_RDONLY));
  EXPECT_ERROR(MPI_ERR_NO_SUCH_FILE, MPI_File_delete("absent", MPI_INFO_NULL));
  EXPECT_ERROR(MPI_ERR_AMODE, open_as(PATH, MPI_MODE_CREATE));
  EXPECT_ERROR(MPI_ERR_AMODE, open_as(PATH, MPI_MODE_RDONLY | MPI_MODE_CREATE));
  EXPECT_ERROR(MPI_ERR_AMODE, open_as(PATH, MPI_MODE_RDWR | MPI_MODE_SEQUENTIAL));
  open_file(0);
  EXPECT_ERROR(MPI_ERR_FILE_EXISTS, open_as(PATH, MPI_MODE_RDWR | MPI_MODE_CREATE | MPI_MODE_EXCL));
  MPI_File_close(&file);
}

CHECK(the_mode_limits_the_access) {
  open_file(0);
  open_as(PATH, MPI_MODE_RDONLY);
  EXPECT_ERROR(MPI_ERR_READ_ONLY, MPI_File_write(other, &value, 1, MPI_INT, &status));
  MPI_File_close(&other);
  open_as(PATH, MPI_MODE_WRONLY | MPI_MODE_SEQUENTIAL);
  EXPECT_ERROR(MPI_ERR_ACCESS, MPI_File_read(other, &value, 1, MPI_INT, &status));
  EXPECT_ERROR(MPI_ERR_UNSUPPORTED_OPERATION, MPI_File_write(other, &value, 1, MPI_INT, &status));
  MPI_File_close(&other);
  MPI_File_close(&file);
}

CHECK(bad_arguments) {
  open_file(0);
  EXPECT_ERROR(MPI_ERR_FILE, MPI_File_get_amode(MPI_FILE_NULL, &value));
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_File_read(file, &value, -1, MPI_INT, &status));
  EXPECT_ERROR(MPI_ERR_TYPE, MPI_File_read(file, &value, 1, MPI_DATATYPE_NULL, &status));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_File_read_at(file, -1, &value, 1, MPI_INT, &status));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_File_seek(file, -1, MPI_SEEK_SET));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_File_seek(file, 0, -1));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_File_set_size(file, -1));
  EXPECT_ERROR(MPI_ERR_UNSUPPORTED_DATAREP,
               MPI_File_set_view(file, 0, MPI_INT, MPI_INT, "morse", MPI_INFO_NULL));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_File_set_view(file, 0, MPI_INT, MPI_CHAR, "native", MPI_INFO_NULL));
  view_ints(0, MPI_INT);
  EXPECT_ERROR(MPI_ERR_IO, MPI_File_write(file, &value, 1, MPI_CHAR, &status));
  MPI_File_close(&file);
}

CHECK(split_calls_come_in_pairs) {
  open_file(0);
  EXPECT_ERROR(MPI_ERR_IO, MPI_File_read_all_end(file, &value, &status));
  MPI_File_read_all_begin(file, &value, 1, MPI_INT);
  EXPECT_ERROR(MPI_ERR_IO, MPI_File_write_all_begin(file, &rank, 1, MPI_INT));
  EXPECT_ERROR(MPI_SUCCESS, MPI_File_read_all_end(file, &value, &status));
  MPI_File_close(&file);
}

static MPI_File handled_file;
static int handled_class;

static void remember(MPI_File *culprit, int *code, ...) {
  handled_file = *culprit;
  handled_class = class_of(*code);
}

CHECK(new_files_take_the_handler_of_the_null_file) {
  MPI_Errhandler handler;
  MPI_File_get_errhandler(MPI_FILE_NULL, &handler);
  EXPECT(handler == MPI_ERRORS_RETURN);
  MPI_File_create_errhandler(remember, &handler);
  MPI_File_set_errhandler(MPI_FILE_NULL, handler);
  open_as("absent", MPI_MODE_RDONLY);
  EXPECT(handled_file == MPI_FILE_NULL && handled_class == MPI_ERR_NO_SUCH_FILE);
  open_file(0);
  MPI_File_call_errhandler(file, MPI_ERR_QUOTA);
  EXPECT(handled_file == file && handled_class == MPI_ERR_QUOTA);
  MPI_File_close(&file);
  MPI_File_set_errhandler(MPI_FILE_NULL, MPI_ERRORS_RETURN);
  if (!ON_MPICH) MPI_Errhandler_free(&handler); /* it has dropped one reference too many */
}
