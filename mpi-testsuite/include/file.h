/* A file that all ranks share, and that goes away when it is closed. */
#define PATH "suite.data"

/* MPICH's files cannot use a type from a large-count constructor. */
#undef MPI_Type_create_subarray
#undef MPI_Type_create_resized
#undef MPI_Type_vector

static MPI_File file;

static inline void open_file(int more_modes) {
  const int mode = MPI_MODE_CREATE | MPI_MODE_RDWR | MPI_MODE_DELETE_ON_CLOSE | more_modes;
  EXPECT_ERROR(MPI_SUCCESS, MPI_File_open(WORLD, PATH, mode, MPI_INFO_NULL, &file));
#ifndef ERRONEOUS
  MPI_File_set_errhandler(file, MPI_ERRORS_ARE_FATAL);
#endif
}

static inline void view_ints(MPI_Offset first_int, MPI_Datatype pattern) {
  MPI_File_set_view(file, first_int * sizeof(int), MPI_INT, pattern, "native", MPI_INFO_NULL);
}

/* Makes what each rank wrote visible to all. */
static inline void publish(void) {
  MPI_File_sync(file);
  MPI_Barrier(WORLD);
  MPI_File_sync(file);
}

/* Reads the real file, behind the back of MPI. Returns the bytes read. */
static inline int contents(void *data, int room) {
  publish();
  FILE *real = fopen(PATH, "rb");
  int length = fread(data, 1, room, real);
  fclose(real);
  MPI_Barrier(WORLD);
  return length;
}

static inline MPI_Offset position(void) {
  MPI_Offset offset;
  MPI_File_get_position(file, &offset);
  return offset;
}
