/* One-sided calls between fences, and between post, start, complete and wait. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "objects.h"
#include "window.h"

CHECK(puts_and_gets_between_fences) {
  int got[2], own;
  open_window();
  MPI_Win_fence(MPI_MODE_NOPRECEDE, window);
  MPI_Put(&rank, 1, MPI_INT, right, 1, 1, MPI_INT, window);
  MPI_Get(got, 2, MPI_INT, left, 2, 2, MPI_INT, window);
  MPI_Get(&own, 1, MPI_INT, rank, 7, 1, MPI_INT, window);
  MPI_Put(&rank, 1, MPI_INT, MPI_PROC_NULL, 0, 1, MPI_INT, window);
  MPI_Win_fence(MPI_MODE_NOSUCCEED, window);
  EXPECT_ARRAY(cells, 10 * rank, left, 10 * rank + 2);
  EXPECT_ARRAY(got, 10 * left + 2, 10 * left + 3);
  EXPECT_EQUAL(own, 10 * rank + 7);
  MPI_Win_free(&window);
  EXPECT(window == MPI_WIN_NULL);
}

CHECK(either_side_may_have_gaps) {
  MPI_Datatype gaps = every_other_int(2);
  int out[] = {-1, -2}, got[4] = {0};
  open_window();
  MPI_Win_fence(0, window);
  MPI_Put(out, 2, MPI_INT, right, 0, 1, gaps, window);
  MPI_Win_fence(0, window);
  MPI_Get(got, 1, gaps, right, 1, 2, MPI_INT, window);
  MPI_Type_free(&gaps);
  MPI_Win_fence(0, window);
  EXPECT_ARRAY(cells, -1, 10 * rank + 1, -2);
  EXPECT_ARRAY(got, 10 * right + 1, 0, -2, 0);
  MPI_Win_free(&window);
}

CHECK(accumulates_from_all_ranks_add_up) {
  MPI_Datatype gaps = every_other_int(2);
  int out[] = {rank, 100};
  open_window();
  MPI_Win_fence(0, window);
  MPI_Accumulate(out, 2, MPI_INT, 0, 1, 1, gaps, MPI_SUM, window);
  MPI_Win_fence(0, window);
  if (rank == 0) EXPECT_ARRAY(cells, 0, 4, 2, 303);
  MPI_Win_free(&window);
  MPI_Type_free(&gaps);
}

CHECK(an_exposure_ends_when_all_its_origins_complete) {
  MPI_Group peers = rank == 0 ? GROUP(1, 2) : GROUP(0);
  open_window();
  for (int turn = 0; turn < 2; turn++) {
    int value = 100 * turn - rank, done = 0;
    if (rank != 0) {
      MPI_Win_start(peers, 0, window);
      MPI_Put(&value, 1, MPI_INT, 0, rank, 1, MPI_INT, window);
      MPI_Win_complete(window);
      continue;
    }
    MPI_Win_post(peers, 0, window);
    if (turn == 0) MPI_Win_wait(window);
    else
      while (!done) MPI_Win_test(window, &done);
    EXPECT_ARRAY(cells, 0, 100 * turn - 1, 100 * turn - 2);
  }
  MPI_Win_free(&window);
  MPI_Group_free(&peers);
}

CHECK(a_rank_is_origin_and_target_at_once) {
  MPI_Group origin = GROUP(left), target = GROUP(right);
  int got;
  open_window();
  MPI_Win_post(origin, MPI_MODE_NOCHECK | MPI_MODE_NOPUT, window);
  MPI_Barrier(WORLD);
  MPI_Win_start(target, MPI_MODE_NOCHECK, window);
  MPI_Get(&got, 1, MPI_INT, right, 3, 1, MPI_INT, window);
  MPI_Win_complete(window);
  EXPECT_EQUAL(got, 10 * right + 3);
  MPI_Win_wait(window);
  MPI_Win_free(&window);
  MPI_Group_free(&origin);
  MPI_Group_free(&target);
}
