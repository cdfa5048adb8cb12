/* Locks, flushes, atomic calls and calls that give a request. */
#define RANKS 3
#include "suite.h"

#include "large_count.h"
#include "window.h"

CHECK(an_exclusive_lock_guards_a_read_then_write) {
  int value;
  open_window();
  MPI_Win_lock(MPI_LOCK_EXCLUSIVE, 0, 0, window);
  MPI_Get(&value, 1, MPI_INT, 0, 0, 1, MPI_INT, window);
  MPI_Win_flush_local(0, window);
  value++;
  MPI_Put(&value, 1, MPI_INT, 0, 0, 1, MPI_INT, window);
  MPI_Win_unlock(0, window);
  MPI_Win_free(&window);
  if (rank == 0) EXPECT_EQUAL(cells[0], RANKS);
}

CHECK(shared_locks_are_held_together) {
  int got;
  open_window();
  MPI_Win_lock(MPI_LOCK_SHARED, 1, 0, window);
  MPI_Get(&got, 1, MPI_INT, 1, rank, 1, MPI_INT, window);
  MPI_Win_flush(1, window);
  EXPECT_EQUAL(got, 10 + rank);
  MPI_Barrier(WORLD);
  MPI_Win_unlock(1, window);
  MPI_Win_free(&window);
}

CHECK(an_exclusive_lock_keeps_out_a_lock_on_all) {
  int seen[2];
  open_window();
  if (rank == 0) MPI_Win_lock(MPI_LOCK_EXCLUSIVE, 1, 0, window);
  for (int cell = 0; rank == 0 && cell < 2; cell++) {
    MPI_Put(&rank, 1, MPI_INT, 1, cell, 1, MPI_INT, window);
    MPI_Win_flush(1, window);
  }
  if (rank == 0) MPI_Win_unlock(1, window);
  MPI_Win_lock_all(0, window);
  MPI_Get(seen, 2, MPI_INT, 1, 0, 2, MPI_INT, window);
  MPI_Win_unlock_all(window);
  EXPECT((seen[0] == 0) == (seen[1] == 0));
  MPI_Win_free(&window);
}

CHECK(a_flush_delivers_within_the_epoch) {
  open_window();
  MPI_Win_lock_all(0, window);
  int value = -rank;
  for (int target = 0; target < RANKS; target++)
    MPI_Put(&value, 1, MPI_INT, target, rank, 1, MPI_INT, window);
  MPI_Win_flush_local_all(window);
  value = 99;
  MPI_Win_flush_all(window);
  MPI_Barrier(WORLD);
  MPI_Win_sync(window);
  EXPECT_EACH(cells, RANKS, -i);
  MPI_Win_unlock_all(window);
  MPI_Win_free(&window);
}

CHECK(fetch_and_op_hands_out_distinct_tickets) {
  int one = 1, ticket, all;
  open_window();
  MPI_Win_lock_all(MPI_MODE_NOCHECK, window);
  MPI_Fetch_and_op(&one, &ticket, MPI_INT, 0, 0, MPI_SUM, window);
  MPI_Win_unlock_all(window);
  int bit = 1 << ticket;
  MPI_Allreduce(&bit, &all, 1, MPI_INT, MPI_BOR, WORLD);
  EXPECT_EQUAL(all, (1 << RANKS) - 1);
  MPI_Win_free(&window);
}

CHECK(compare_and_swap_has_one_winner) {
  int vacant = 10, seen, winners;
  open_window();
  MPI_Win_lock(MPI_LOCK_SHARED, 1, 0, window);
  MPI_Compare_and_swap(&rank, &vacant, &seen, MPI_INT, 1, 0, window);
  MPI_Win_unlock(1, window);
  int won = seen == vacant;
  MPI_Allreduce(&won, &winners, 1, MPI_INT, MPI_SUM, WORLD);
  EXPECT_EQUAL(winners, 1);
  MPI_Win_free(&window);
}

CHECK(accumulates_of_one_origin_keep_their_order) {
  int first = 5, second = 3, seen[2];
  open_window();
  MPI_Win_lock(MPI_LOCK_SHARED, right, 0, window);
  MPI_Accumulate(&first, 1, MPI_INT, right, 0, 1, MPI_INT, MPI_REPLACE, window);
  MPI_Get_accumulate(&second, 1, MPI_INT, &seen[0], 1, MPI_INT, right, 0, 1, MPI_INT, MPI_PROD,
                     window);
  MPI_Get_accumulate(NULL, 0, MPI_DATATYPE_NULL, &seen[1], 1, MPI_INT, right, 0, 1, MPI_INT,
                     MPI_NO_OP, window);
  MPI_Win_unlock(right, window);
  EXPECT_ARRAY(seen, 5, 15);
  MPI_Win_free(&window);
}

CHECK(requests_complete_locally) {
  MPI_Request requests[4];
  int value = 100, got[2];
  open_window();
  MPI_Win_lock_all(0, window);
  MPI_Rput(&value, 1, MPI_INT, right, 0, 1, MPI_INT, window, &requests[0]);
  MPI_Raccumulate(&value, 1, MPI_INT, right, 1, 1, MPI_INT, MPI_SUM, window, &requests[1]);
  MPI_Rget(&got[0], 1, MPI_INT, right, 2, 1, MPI_INT, window, &requests[2]);
  MPI_Rget_accumulate(&value, 1, MPI_INT, &got[1], 1, MPI_INT, right, 3, 1, MPI_INT, MPI_MAX,
                      window, &requests[3]);
  MPI_Waitall(4, requests, MPI_STATUSES_IGNORE);
  EXPECT_ARRAY(got, 10 * right + 2, 10 * right + 3);
  value = 0;
  MPI_Win_unlock_all(window);
  MPI_Win_free(&window);
  EXPECT_ARRAY(cells, 100, 10 * rank + 101, 10 * rank + 2, 100);
}
