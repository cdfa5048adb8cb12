/* state -vn 7 operand --label=x -v
 * Each rank has its own globals, and its own share of all that the C library keeps for a process. */
#include "common.h"
#include <errno.h>
#include <fenv.h>
#include <getopt.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>

#ifndef STATICS
#define STATICS 4
#endif

static int table[STATICS] = {1, [STATICS - 1] = 2}, zeroes[STATICS], constructed;
static int *volatile last = &table[STATICS - 1];
static _Thread_local int local = 5;

__attribute__((constructor)) static void construct(void) {
    constructed++;
}

static void globals(void) {
    assert(constructed == 1 && table[0] == 1 && *last == 2 && zeroes[STATICS / 2] == 0);
    table[0] += rank, *last += rank, local += rank, zeroes[STATICS / 2] = rank;
    others_run();
    assert(table[STATICS - 1] == 2 + rank && local == 5 + rank && zeroes[STATICS / 2] == rank);

    int left = (rank + size - 1) % size;
    MPI_Sendrecv(table, STATICS, MPI_INT, (rank + 1) % size, 0, zeroes, STATICS, MPI_INT, left, 0,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    assert(zeroes[0] == 1 + left && zeroes[STATICS - 1] == 2 + left);
}

static void random_numbers(void) {
    assert(rand() == 1804289383);
    srand(rank + 2), srand48(rank);
    long expected[] = {rand(), lrand48()};
    srand(rank + 2), srand48(rank);
    others_run();
    assert(rand() == expected[0] && lrand48() == expected[1]);
}

static void static_results(void) {
    char line[32];
    snprintf(line, sizeof line, "first,%d", rank);
    strtok(line, ",");
    time_t day = rank * 86400;
    struct tm *date = gmtime(&day);
    char *text = asctime(date);
    others_run();
    assert(atoi(strtok(NULL, ",")) == rank && date->tm_yday == rank && atoi(text + 8) == rank + 1);
}

static void options(int argc, char **argv) {
    static const struct option known[] = {{"label", required_argument, NULL, 'l'}, {0}};
    char seen[8] = "";
    for (int option; (option = getopt_long(argc, argv, "vn:", known, NULL)) != -1;) {
        others_run();
        seen[strlen(seen)] = option == 'v' ? 'v' : optarg[0];
    }
    assert(strcmp(seen, "v7xv") == 0 && optind == argc - 1 && strcmp(argv[optind], "operand") == 0);
    argv[optind][0] = 'A' + rank;
    others_run();
    assert(argv[optind][0] == 'A' + rank);
}

static void environment_and_directory(void) {
    char name[16], path[4096];
    snprintf(name, sizeof name, "rank%d", rank);
    assert(!getenv("PART"));
    if (rank > 0)
        setenv("PART", name, 1), unsetenv("PATH");
    mkdir(name, 0700);
    assert(chdir(name) == 0);
    others_run();
    assert(rank ? strcmp(getenv("PART"), name) == 0 && !getenv("PATH") : getenv("PATH") != NULL);
    assert(strcmp(strrchr(getcwd(path, sizeof path), '/') + 1, name) == 0);
}

static void registers(void) {
    int mode = rank % 2 ? FE_UPWARD : FE_DOWNWARD;
    volatile double one = 1, three = 3;
    fesetround(mode);
    volatile double third = one / three;
    errno = rank == 1 ? EDOM : 0;
    others_run();
    assert((rank == 1 || errno != EDOM) && fegetround() == mode && one / three == third);
    fesetround(FE_TONEAREST);
}

static volatile sig_atomic_t signals;

static void count_signal(int number) {
    signals += number == SIGUSR1;
}

static void identity(void) {
    int id = getpid(), first = id, status;
    MPI_Bcast(&first, 1, MPI_INT, 0, MPI_COMM_WORLD);
    assert((id == first) == (rank == 0));
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/status", id);
    assert(fclose(fopen(path, "r")) == 0);
    signal(SIGUSR1, count_signal);
    assert(kill(id, SIGUSR1) == 0 && signals == 1);
    pid_t child = fork();
    if (child == 0)
        exit(40 + rank);
    assert(waitpid(child, &status, 0) == child && WEXITSTATUS(status) == 40 + rank);
}

static int handlers;

static void first_handler(void) {
    handlers++;
}

static void last_handler(void) {
    assert(handlers == 1);
    end();
}

int main(int argc, char **argv) {
    void (*volatile leave)(int) = exit, (*volatile release)(void *) = free;
    begin();
    globals();
    random_numbers();
    static_results();
    options(argc, argv);
    environment_and_directory();
    registers();
    identity();
    release(malloc(1));
    atexit(last_handler);
    atexit(first_handler);
    if (rank % 2)
        leave(0);
    return 0;
}
