/* Lesson 1. Counts the primes below LIMIT: each rank takes a range, and rank 0 adds up. */
#include <mpi.h>
#include <smpi/smpi.h>
#include <stdio.h>

enum { LIMIT = 400000 };

/* By trial division. Each division costs the simulated host one operation. */
static int count_primes(int first, int end) {
    int primes = 0;
    double divisions = 0;
    for (int n = first < 2 ? 2 : first; n < end; n++) {
        int divisor = 2;
        while (divisor * divisor <= n && n % divisor != 0)
            divisor++;
        primes += divisor * divisor > n;
        divisions += divisor - 1;
    }
    smpi_execute_flops(divisions);
    return primes;
}

int main(int argc, char **argv) {
    int rank, size, length;
    char host[MPI_MAX_PROCESSOR_NAME];
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Get_processor_name(host, &length);

    long first = (long)LIMIT * rank / size, end = (long)LIMIT * (rank + 1) / size;
    int primes = count_primes(first, end);
    printf("rank %d on %s has %d primes after %.1f ms\n", rank, host, primes, MPI_Wtime() * 1e3);

    if (rank > 0) {
        MPI_Send(&primes, 1, MPI_INT, 0, 0, MPI_COMM_WORLD);
    } else {
        for (int other = 1, theirs; other < size; other++) {
            MPI_Recv(&theirs, 1, MPI_INT, other, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
            primes += theirs;
        }
        printf("%d primes in all\n", primes);
    }

    MPI_Finalize();
    return 0;
}
