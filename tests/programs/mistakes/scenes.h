/* A program of several scenes, one of which its first argument picks. */
#include <assert.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define WORLD MPI_COMM_WORLD
#define IGNORE MPI_STATUS_IGNORE
#define SCENE(name) if (strcmp(scene, name) == 0)

static int rank, size;

static void play(const char *scene);

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(WORLD, &rank);
  MPI_Comm_size(WORLD, &size);
  play(argv[1]);
  MPI_Finalize();
  return 0;
}
