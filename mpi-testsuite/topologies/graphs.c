/* Graph and distributed graph topologies. */
#define RANKS 4
#include "suite.h"

static int kind_of(MPI_Comm comm) {
  int kind;
  MPI_Topo_test(comm, &kind);
  return kind;
}

CHECK(every_member_knows_a_whole_graph) {
  const int ends[] = {2, 3, 4}, edges[] = {2, 1, 0, 0};
  MPI_Comm star;
  int mapped, nodes, count, got_ends[3], got_edges[4];
  MPI_Graph_map(WORLD, 3, ends, edges, &mapped);
  EXPECT_EQUAL(mapped, rank < 3 ? rank : MPI_UNDEFINED);
  MPI_Graph_create(WORLD, 3, ends, edges, 0, &star);
  EXPECT_EQUAL(star != MPI_COMM_NULL, rank < 3);
  if (rank == 3) return;
  EXPECT_EQUAL(kind_of(star), MPI_GRAPH);
  MPI_Graphdims_get(star, &nodes, &count);
  EXPECT(nodes == 3 && count == 4);
  MPI_Graph_get(star, 3, 4, got_ends, got_edges);
  EXPECT_EACH(got_ends, 3, ends[i]);
  EXPECT_EACH(got_edges, 4, edges[i]);
  MPI_Graph_neighbors_count(star, 1, &count);
  MPI_Graph_neighbors(star, 1, 1, got_edges);
  EXPECT(count == 1 && got_edges[0] == 0);
  MPI_Comm_free(&star);
}

/* Each rank has one edge to its right, of weight 10 + rank. Frees the communicator. */
static void expect_ring(MPI_Comm ring, int weighted) {
  int ins, outs, has_weights, from, to, in_weight, out_weight;
  EXPECT_EQUAL(kind_of(ring), MPI_DIST_GRAPH);
  MPI_Dist_graph_neighbors_count(ring, &ins, &outs, &has_weights);
  EXPECT(ins == 1 && outs == 1 && has_weights == weighted);
  MPI_Dist_graph_neighbors(ring, 1, &from, &in_weight, 1, &to, &out_weight);
  EXPECT(from == left && to == right);
  if (weighted) EXPECT(in_weight == 10 + left && out_weight == 10 + rank);
  MPI_Comm_free(&ring);
}

CHECK(each_rank_gives_its_own_edges) {
  MPI_Comm ring;
  MPI_Dist_graph_create_adjacent(WORLD, 1, &left, (int[]){10 + left}, 1, &right, (int[]){10 + rank},
                                 MPI_INFO_NULL, 0, &ring);
  expect_ring(ring, 1);
  MPI_Dist_graph_create(WORLD, 1, &rank, (int[]){1}, &right, MPI_UNWEIGHTED, MPI_INFO_NULL, 0,
                        &ring);
  expect_ring(ring, 0);
}

CHECK(one_rank_gives_all_edges) {
  const int sources[] = {0, 1, 2, 3}, degrees[] = {1, 1, 1, 1}, targets[] = {1, 2, 3, 0};
  const int weights[] = {10, 11, 12, 13};
  MPI_Comm ring;
  MPI_Dist_graph_create(WORLD, rank == 2 ? RANKS : 0, sources, degrees, targets,
                        rank == 2 ? weights : MPI_WEIGHTS_EMPTY, MPI_INFO_NULL, 0, &ring);
  expect_ring(ring, 1);
}
