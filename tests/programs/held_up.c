/* Ways in which rank 0 comes to depend on others, one for each argument. Hosts do 1 Gflop/s. */
#include <mpi.h>
#include <smpi/smpi.h>
#include <string.h>
#include <unistd.h>

/* A megabyte on the wire, with its envelope. */
enum { BYTES = 1000000 - 16 };
static int rank;
static char *data;

static void compute(double seconds) { smpi_execute_flops(seconds * 1e9); }

static void probe(void) {
  if (rank == 1) {
    compute(2);
    MPI_Send(data, BYTES, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
  } else if (rank == 0) {
    MPI_Probe(1, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    MPI_Recv(data, BYTES, MPI_BYTE, 1, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    compute(1);
  }
}

static void test(void) {
  if (rank == 1) {
    compute(2);
    MPI_Send(data, BYTES, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
  } else if (rank == 0) {
    MPI_Request request;
    MPI_Irecv(data, BYTES, MPI_BYTE, 1, 0, MPI_COMM_WORLD, &request);
    for (int done = 0; !done;)
      MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    compute(1);
  }
}

static void broadcast(void) {
  MPI_Request request;
  compute(rank == 1 ? 2 : 0);
  MPI_Ibcast(data, BYTES, MPI_BYTE, 1, MPI_COMM_WORLD, &request);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  compute(rank == 0 ? 1 : 0);
}

int main(int argc, char **argv) {
  /* MPI_Init waits for all, and sends no message. */
  char host[64];
  gethostname(host, sizeof host);
  if (strcmp(argv[1], "init") == 0 && strcmp(host, "b") == 0)
    sleep(2);
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  data = SMPI_SHARED_MALLOC(BYTES);
  if (strcmp(argv[1], "probe") == 0) {
    probe();
  } else if (strcmp(argv[1], "test") == 0) {
    test();
  } else if (strcmp(argv[1], "broadcast") == 0) {
    broadcast();
  } else if (strcmp(argv[1], "init") == 0) {
    compute(rank == 0 ? 1 : 0);
  } else {
    compute(rank + 1);
    if (strcmp(argv[1], "abort") == 0 && rank == 1)
      MPI_Abort(MPI_COMM_WORLD, 3);
    MPI_Recv(data, 1, MPI_BYTE, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }
  SMPI_SHARED_FREE(data);
  MPI_Finalize();
  return 0;
}
