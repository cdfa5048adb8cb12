/* A window over global memory, where cell i of rank r starts at 10 r + i. */
enum { CELLS = 8 };

static int cells[CELLS];
static MPI_Win window;

static inline void open_window(void) {
  FILL(cells, CELLS, 10 * rank + i);
  MPI_Win_create(cells, sizeof cells, sizeof cells[0], MPI_INFO_NULL, WORLD, &window);
}
