/* timed PATH STEP...: in each step every rank moves a megabyte, and the slowest time is printed. */
#include <mpi.h>
#include <smpi/smpi.h>
#include <stdio.h>
#include <string.h>

enum { BYTES = 1000000, STRIPE = 1000 };

static char data[BYTES];
static MPI_File file;
static int rank, size;

static void view_stripes(void) {
  MPI_Datatype stripe, turn;
  MPI_Type_contiguous(STRIPE, MPI_BYTE, &stripe);
  MPI_Type_create_resized(stripe, 0, size * STRIPE, &turn);
  MPI_Type_commit(&turn);
  MPI_File_set_view(file, rank * STRIPE, MPI_BYTE, turn, "native", MPI_INFO_NULL);
  MPI_Type_free(&stripe);
  MPI_Type_free(&turn);
}

static void perform(const char *step) {
  MPI_Offset own = (MPI_Offset)rank * BYTES;
  MPI_Status *none = MPI_STATUS_IGNORE;
  MPI_Request request;
  if (!strcmp(step, "write")) MPI_File_write_at(file, own, data, BYTES, MPI_BYTE, none);
  if (!strcmp(step, "read")) MPI_File_read_at(file, own, data, BYTES, MPI_BYTE, none);
  if (!strcmp(step, "tiles")) MPI_File_write_at_all(file, own, data, BYTES, MPI_BYTE, none);
  if (!strcmp(step, "same")) MPI_File_read_at_all(file, 0, data, BYTES, MPI_BYTE, none);
  if (!strcmp(step, "shared")) MPI_File_write_shared(file, data, BYTES, MPI_BYTE, none);
  if (!strcmp(step, "stripes")) {
    view_stripes();
    MPI_File_write_all(file, data, BYTES, MPI_BYTE, none);
  }
  if (!strcmp(step, "overlap")) {
    MPI_File_iwrite_at(file, own, data, BYTES, MPI_BYTE, &request);
    smpi_execute_flops(4e6);
    MPI_Wait(&request, none);
  }
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  MPI_File_set_errhandler(MPI_FILE_NULL, MPI_ERRORS_ARE_FATAL);
  MPI_File_open(MPI_COMM_WORLD, argv[1], MPI_MODE_CREATE | MPI_MODE_RDWR, MPI_INFO_NULL, &file);
  for (int i = 2; i < argc; i++) {
    double start = MPI_Wtime();
    perform(argv[i]);
    double time = MPI_Wtime() - start, fastest, slowest;
    MPI_Allreduce(&time, &fastest, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
    MPI_Allreduce(&time, &slowest, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (rank == 0) printf("%s: %g\n%s, first done: %g\n", argv[i], slowest, argv[i], fastest);
  }
  MPI_File_close(&file);
  return MPI_Finalize();
}
