/* Crashes in the C library, in MPI, and in no function at all. */
#include "scenes.h"

static void copy_name(char *name) { strcpy(name, getenv("PATH")); }

static void play(const char *scene) {
  int *volatile missing = (int *)16, value = 0;
  SCENE("library") if (rank == 1) copy_name((char *)missing);
  SCENE("send") {
    if (rank == 0) MPI_Send(missing, 1, MPI_INT, 1, 0, WORLD);
    if (rank == 1) MPI_Recv(&value, 1, MPI_INT, 0, 0, WORLD, IGNORE);
  }
  SCENE("receive") {
    if (rank == 0) sleep(1), MPI_Send(&value, 1, MPI_INT, 1, 0, WORLD);
    if (rank == 1) MPI_Recv(missing, 1, MPI_INT, 0, 0, WORLD, IGNORE);
  }
  SCENE("collective") MPI_Bcast(rank == 1 ? missing : &value, 1, MPI_INT, 0, WORLD);
  SCENE("heap") if (rank == 1) {
    char *volatile block = malloc(1 << 16), *next = malloc(1 << 16);
    memset(block, 0xff, (1 << 17) + 64);
    free(next);
  }
  SCENE("function") if (rank == 1) {
    void (*volatile function)(void) = NULL;
    function();
  }
}
