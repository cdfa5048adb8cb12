/* Each of four ranks ends in its own way, and ends no other. */
#include "common.h"
#include <pthread.h>

static void say_quick(void) {
    printf("rank %d ends quickly\n", rank);
}

static void say_plain(void) {
    printf("rank %d ends\n", rank);
}

static void *outlive(void *unused) {
    usleep(20000);
    printf("rank %d had a thread\n", rank);
    return unused;
}

int main(void) {
    begin();
    atexit(say_plain);
    at_quick_exit(say_quick);
    others_run();
    MPI_Finalize();
    pthread_t thread;
    switch (rank) {
    case 0:
        quick_exit(0);
    case 1:
        pthread_create(&thread, NULL, outlive, NULL);
        pthread_exit(NULL);
    case 2:
        _exit(0);
    }
    exit(3);
}
