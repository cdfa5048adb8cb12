/* Cartesian topologies. */
#define RANKS 6
#include "suite.h"

/* Two rows that do not wrap, of three columns that do. */
static MPI_Comm make_grid(void) {
  MPI_Comm grid;
  MPI_Cart_create(WORLD, 2, (int[]){2, 3}, (int[]){0, 1}, 0, &grid);
  return grid;
}

CHECK(dimensions_are_balanced_and_decreasing) {
  int free[3] = {0}, fixed[] = {0, 3, 0}, prime[2] = {0};
  MPI_Dims_create(72, 3, free);
  EXPECT_ARRAY(free, 6, 4, 3);
  MPI_Dims_create(24, 3, fixed);
  EXPECT_ARRAY(fixed, 4, 3, 2);
  MPI_Dims_create(7, 2, prime);
  EXPECT_ARRAY(prime, 7, 1);
}

CHECK(a_duplicate_describes_the_same_grid) {
  MPI_Comm grid = make_grid(), copy;
  int kind, count, sizes[2], periods[2], place[2];
  MPI_Comm_dup(grid, &copy);
  MPI_Comm_free(&grid);
  MPI_Topo_test(WORLD, &kind);
  EXPECT_EQUAL(kind, MPI_UNDEFINED);
  MPI_Topo_test(copy, &kind);
  MPI_Cartdim_get(copy, &count);
  EXPECT(kind == MPI_CART && count == 2);
  MPI_Cart_get(copy, 2, sizes, periods, place);
  EXPECT_ARRAY(sizes, 2, 3);
  EXPECT_ARRAY(periods, 0, 1);
  EXPECT_ARRAY(place, rank / 3, rank % 3);
  MPI_Comm_free(&copy);
}

CHECK(coordinates_and_shifts_wrap_where_periodic) {
  MPI_Comm grid = make_grid();
  int place[2], found, from, to;
  MPI_Cart_coords(grid, 5, 2, place);
  EXPECT_ARRAY(place, 1, 2);
  MPI_Cart_rank(grid, (int[]){1, -5}, &found);
  EXPECT_EQUAL(found, 4);
  MPI_Cart_shift(grid, 0, 1, &from, &to);
  EXPECT_EQUAL(from, rank < 3 ? MPI_PROC_NULL : rank - 3);
  EXPECT_EQUAL(to, rank < 3 ? rank + 3 : MPI_PROC_NULL);
  MPI_Cart_shift(grid, 1, -4, &from, &to);
  EXPECT_EQUAL(from, rank / 3 * 3 + (rank + 1) % 3);
  EXPECT_EQUAL(to, rank / 3 * 3 + (rank + 2) % 3);
  MPI_Comm_free(&grid);
}

CHECK(a_subgrid_keeps_the_chosen_dimensions) {
  MPI_Comm grid = make_grid(), column;
  int members[2], size, period, place;
  MPI_Cart_sub(grid, (int[]){1, 0}, &column);
  MPI_Allgather(&rank, 1, MPI_INT, members, 1, MPI_INT, column);
  EXPECT_ARRAY(members, rank % 3, rank % 3 + 3);
  MPI_Cart_get(column, 1, &size, &period, &place);
  EXPECT(size == 2 && !period && place == rank / 3);
  MPI_Comm_free(&column);
  MPI_Comm_free(&grid);
}

CHECK(a_subgrid_of_no_dimensions_is_rank_zero) {
  MPI_Comm grid = make_grid(), point;
  MPI_Cart_sub(grid, (int[]){0, 0}, &point);
  EXPECT((point != MPI_COMM_NULL) == (rank == 0));
  if (rank == 0) MPI_Comm_free(&point);
  MPI_Comm_free(&grid);
}

CHECK(a_small_grid_leaves_ranks_out) {
  const int sizes[] = {2, 2}, periods[] = {0, 0};
  MPI_Comm grid;
  int mapped;
  MPI_Cart_map(WORLD, 2, sizes, periods, &mapped);
  EXPECT_EQUAL(mapped, rank < 4 ? rank : MPI_UNDEFINED);
  MPI_Cart_create(WORLD, 2, sizes, periods, 0, &grid);
  EXPECT_EQUAL(grid != MPI_COMM_NULL, rank < 4);
  if (rank < 4) MPI_Comm_free(&grid);
}
