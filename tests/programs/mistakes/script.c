/* Plays a script for each rank, and adds to `outcomes` a line of the senders that were received.
 * A script is made of pairs: `s2` sends to rank 2, `r2` receives from it, `r*` from any rank.
 * Capitals do the same without blocking, and are completed at the end. */
#include <ctype.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>

enum { MOST = 16 };

int main(int argc, char **argv) {
  int rank, size, started = 0;
  char senders[MOST] = "", all[MOST][MOST], *next = senders;
  MPI_Request requests[MOST];
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  char name = '0' + rank;
  for (const char *step = argv[rank + 1]; *step; step += 2) {
    int peer = step[1] == '*' ? MPI_ANY_SOURCE : step[1] - '0';
    if (tolower(*step) == 's') MPI_Isend(&name, 1, MPI_CHAR, peer, 0, MPI_COMM_WORLD, &requests[started]);
    else MPI_Irecv(next++, 1, MPI_CHAR, peer, 0, MPI_COMM_WORLD, &requests[started]);
    if (isupper(*step)) started++;
    else MPI_Wait(&requests[started], MPI_STATUS_IGNORE);
  }
  MPI_Waitall(started, requests, MPI_STATUSES_IGNORE);
  MPI_Gather(senders, MOST, MPI_CHAR, all, MOST, MPI_CHAR, 0, MPI_COMM_WORLD);
  if (rank == 0) {
    FILE *file = fopen("outcomes", "a");
    for (int each = 0; each < size; each++) fprintf(file, "%s%c", all[each], each + 1 < size ? ' ' : '\n');
    fclose(file);
  }
  return MPI_Finalize();
}
