/* A rank's threads see its globals, whatever its main thread is doing. */
#include "common.h"
#include <errno.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

static atomic_int is_done, turns;
static pthread_key_t key;
static int kept;
#pragma omp threadprivate(kept)

static void *watch(void *owner) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    assert(pthread_getspecific(key) == NULL);
    while (!is_done) {
        int asked;
        MPI_Comm_rank(MPI_COMM_WORLD, &asked);
        assert(asked == *(int *)owner && *(volatile int *)&rank == asked);
        free(malloc(5000));
        for (int i = 0; i < 1000; i++)
            turns++;
    }
    pthread_exit(NULL);
}

static void helper_thread(void) {
    pthread_t thread;
    int owner = rank;
    pthread_key_create(&key, NULL);
    pthread_setspecific(key, &owner);
    pthread_create(&thread, NULL, watch, &owner);
    for (int round = 0; round < 10 || sum_over_ranks(turns == 0) > 0; round++)
        others_run();
    is_done = 1;
    pthread_join(thread, NULL);
    assert(pthread_getspecific(key) == &owner);
}

static void teams(void) {
    omp_set_num_threads(2 + rank % 2);
#pragma omp parallel
    kept = 10 * rank + omp_get_thread_num();
    others_run();
#pragma omp parallel
    {
#pragma omp master
        others_run();
        assert(MPI_Wtime() > 0 && omp_get_num_threads() == 2 + rank % 2);
#pragma omp barrier
        assert(kept == 10 * rank + omp_get_thread_num());
    }
}

static void timed_wait(void) {
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t never = PTHREAD_COND_INITIALIZER;
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    double start = MPI_Wtime();
    deadline.tv_nsec += 5000000;
    pthread_mutex_lock(&mutex);
    while (pthread_cond_timedwait(&never, &mutex, &deadline) != ETIMEDOUT)
        continue;
    assert(MPI_Wtime() - start > 0.0049);
}

int main(int argc, char **argv) {
    begin();
    if (argc > 1 && strcmp(argv[1], "misuse") == 0) {
#pragma omp parallel num_threads(2)
        if (omp_get_thread_num() == 1)
            others_run();
    }
    timed_wait();
    helper_thread();
    teams();
    return end();
}
