/* The error classes of one-sided calls. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

#include "window.h"

static void open_lenient_window(void) {
  open_window();
  MPI_Win_set_errhandler(window, MPI_ERRORS_RETURN);
}

CHECK(bad_windows) {
  EXPECT_ERROR(MPI_ERR_SIZE, MPI_Win_create(cells, -1, 1, MPI_INFO_NULL, WORLD, &window));
  EXPECT_ERROR(MPI_ERR_WIN, MPI_Win_fence(0, MPI_WIN_NULL));
  open_lenient_window();
  EXPECT_ERROR(MPI_ERR_RMA_FLAVOR, MPI_Win_attach(window, &rank, sizeof rank));
  MPI_Win_free(&window);
}

CHECK(calls_outside_their_epoch) {
  open_lenient_window();
  EXPECT_ERROR(MPI_ERR_RMA_SYNC, MPI_Put(&rank, 1, MPI_INT, right, 0, 1, MPI_INT, window));
  EXPECT_ERROR(MPI_ERR_RMA_SYNC, MPI_Win_unlock(right, window));
  EXPECT_ERROR(MPI_ERR_RMA_SYNC, MPI_Win_unlock_all(window));
  EXPECT_ERROR(MPI_ERR_RMA_SYNC, MPI_Win_flush(right, window));
  EXPECT_ERROR(MPI_ERR_RMA_SYNC, MPI_Win_complete(window));
  EXPECT_ERROR(MPI_ERR_RMA_SYNC, MPI_Win_wait(window));
  MPI_Win_lock_all(0, window);
  EXPECT_ERROR(MPI_ERR_RMA_SYNC, MPI_Win_lock_all(0, window));
  MPI_Win_unlock_all(window);
  MPI_Win_free(&window);
}

CHECK(bad_arguments) {
  open_lenient_window();
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Win_lock(MPI_LOCK_SHARED, RANKS, 0, window));
  MPI_Win_fence(0, window);
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Put(&rank, 1, MPI_INT, RANKS, 0, 1, MPI_INT, window));
  EXPECT_ERROR(MPI_ERR_COUNT, MPI_Put(&rank, -1, MPI_INT, right, 0, 1, MPI_INT, window));
  EXPECT_ERROR(MPI_ERR_DISP, MPI_Put(&rank, 1, MPI_INT, right, -1, 1, MPI_INT, window));
  EXPECT_ERROR(MPI_ERR_OP,
               MPI_Accumulate(&rank, 1, MPI_INT, right, 0, 1, MPI_INT, MPI_OP_NULL, window));
  MPI_Win_fence(0, window);
  MPI_Win_free(&window);
}
