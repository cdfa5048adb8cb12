// A row is looked up past the end of its table.
#include <mpi.h>

#include <vector>

struct Table {
  std::vector<int> rows{1, 2};
  int row(int index) const { return rows.at(index); }
};

int main(int argc, char **argv) {
  int rank;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  int value = Table().row(rank);
  MPI_Bcast(&value, 1, MPI_INT, 0, MPI_COMM_WORLD);
  return MPI_Finalize();
}
