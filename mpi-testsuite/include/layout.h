/* What a datatype made of ints describes. */

/* `count` items of `type` visit the ints at these indices, in this order. Frees the type. */
#define EXPECT_LAYOUT(type, count, ...)                                                            \
  do {                                                                                             \
    int visited[64];                                                                               \
    EXPECT_EQUAL(visit(type, count, visited), LENGTH(((int[]){__VA_ARGS__})));                     \
    EXPECT_ARRAY(visited, __VA_ARGS__);                                                            \
    MPI_Type_free(&type);                                                                          \
  } while (0)

#define EXPECT_BOUNDS(type, first_int, ints)                                                       \
  do {                                                                                             \
    MPI_Count lower_bound, extent;                                                                 \
    MPI_Type_get_extent_x(type, &lower_bound, &extent);                                            \
    EXPECT_EQUAL(lower_bound, (first_int)*INT);                                                    \
    EXPECT_EQUAL(extent, (ints)*INT);                                                              \
  } while (0)

enum { INT = sizeof(int) };

/* Sends to the next rank from memory where each int holds its own index. */
static inline int visit(MPI_Datatype type, int count, int visited[64]) {
  int memory[256];
  MPI_Status status;
  FILL(memory, 256, i - 128);
  MPI_Type_commit(&type);
  MPI_Sendrecv(memory + 128, count, type, right, 0, visited, 64, MPI_INT, left, 0, WORLD, &status);
  return count_of(&status, MPI_INT);
}
