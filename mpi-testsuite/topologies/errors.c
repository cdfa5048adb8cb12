/* The error classes of topologies. */
#define RANKS 2
#define ERRONEOUS
#include "suite.h"

CHECK(a_communicator_without_a_topology) {
  int number;
  EXPECT_ERROR(MPI_ERR_TOPOLOGY, MPI_Cartdim_get(WORLD, &number));
  EXPECT_ERROR(MPI_ERR_TOPOLOGY, MPI_Cart_coords(WORLD, 0, 1, &number));
  EXPECT_ERROR(MPI_ERR_TOPOLOGY, MPI_Graph_neighbors_count(WORLD, 0, &number));
}

CHECK(dimensions_that_do_not_fit) {
  MPI_Comm grid;
  EXPECT_ERROR(MPI_ERR_DIMS, MPI_Dims_create(7, 2, (int[]){2, 0}));
  EXPECT_ERROR(MPI_ERR_DIMS, MPI_Dims_create(4, 2, (int[]){-1, 0}));
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Cart_create(WORLD, 1, (int[]){RANKS + 1}, (int[]){0}, 0, &grid));
}

CHECK(places_outside_the_grid) {
  MPI_Comm line;
  int number;
  MPI_Cart_create(WORLD, 1, (int[]){RANKS}, (int[]){0}, 0, &line);
  EXPECT_ERROR(MPI_ERR_ARG, MPI_Cart_rank(line, (int[]){RANKS}, &number));
  EXPECT_ERROR(MPI_ERR_RANK, MPI_Cart_coords(line, RANKS, 1, &number));
  EXPECT_ERROR(MPI_ERR_TOPOLOGY, MPI_Graphdims_get(line, &number, &number));
  MPI_Comm_free(&line);
}
