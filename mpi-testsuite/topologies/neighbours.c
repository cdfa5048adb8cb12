/* Neighbourhood collectives. */
#define RANKS 4
#include "suite.h"

#include "large_count.h"
#include "forms.h"
#include "objects.h"

/* A line has no neighbour past its ends, and those blocks keep their -1. */
#define BEFORE(value) (rank == 0 ? -1 : (value))
#define AFTER(value) (rank == RANKS - 1 ? -1 : (value))

static const count_t ones[] = {1, 1};
static const displacement_t swapped[] = {1, 0};

static MPI_Comm make_line(void) {
  MPI_Comm line;
  MPI_Cart_create(WORLD, 1, (int[]){RANKS}, (int[]){0}, 0, &line);
  return line;
}

CHECK_FORMS(gathers_along_a_line) {
  MPI_Comm line = make_line();
  int in[2][2] = {{-1, -1}, {-1, -1}};
  COLLECTIVE(Neighbor_allgather, Ineighbor_allgather, &rank, 1, MPI_INT, in[0], 1, MPI_INT, line);
  EXPECT_ARRAY(in[0], BEFORE(left), AFTER(right));
  COLLECTIVE(Neighbor_allgatherv, Ineighbor_allgatherv, &rank, 1, MPI_INT, in[1], ones, swapped,
             MPI_INT, line);
  EXPECT_ARRAY(in[1], AFTER(right), BEFORE(left));
  MPI_Comm_free(&line);
}

CHECK_FORMS(exchanges_along_a_line) {
  MPI_Comm line = make_line();
  int out[] = {10 + rank, 20 + rank}, in[2][2] = {{-1, -1}, {-1, -1}};
  COLLECTIVE(Neighbor_alltoall, Ineighbor_alltoall, out, 1, MPI_INT, in[0], 1, MPI_INT, line);
  EXPECT_ARRAY(in[0], BEFORE(20 + left), AFTER(10 + right));
  COLLECTIVE(Neighbor_alltoallv, Ineighbor_alltoallv, out, ones, swapped, MPI_INT, in[1], ones,
             swapped, MPI_INT, line);
  EXPECT_ARRAY(in[1], AFTER(20 + right), BEFORE(10 + left));
  MPI_Comm_free(&line);
}

CHECK_FORMS(a_directed_ring_with_a_type_for_each_edge) {
  MPI_Datatype gaps = every_other_int(2), plain = MPI_INT;
  MPI_Comm ring;
  MPI_Dist_graph_create_adjacent(WORLD, 1, &left, MPI_UNWEIGHTED, 1, &right, MPI_UNWEIGHTED,
                                 MPI_INFO_NULL, 0, &ring);
  const count_t two = 2;
  const MPI_Aint start = 0, second = sizeof(int);
  int out[] = {rank, 10 + rank}, in[] = {-1, -1, -1, -1};
  COLLECTIVE(Neighbor_alltoallw, Ineighbor_alltoallw, out, &two, &start, &plain, in, ones, &second,
             &gaps, ring);
  EXPECT_ARRAY(in, -1, left, -1, 10 + left);
  MPI_Comm_free(&ring);
  MPI_Type_free(&gaps);
}

CHECK_FORMS(a_graph_delivers_in_the_order_of_its_edges) {
  MPI_Comm star;
  int in[3];
  MPI_Graph_create(WORLD, RANKS, (int[]){3, 4, 5, 6}, (int[]){3, 1, 2, 0, 0, 0}, 0, &star);
  COLLECTIVE(Neighbor_allgather, Ineighbor_allgather, &rank, 1, MPI_INT, in, 1, MPI_INT, star);
  if (rank == 0) EXPECT_ARRAY(in, 3, 1, 2);
  else EXPECT_EQUAL(in[0], 0);
  MPI_Comm_free(&star);
}
