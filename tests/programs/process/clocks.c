/* Sleeps pass simulated time, and every clock and host name is a simulated one. */
#include "common.h"
#include <math.h>
#include <poll.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/utsname.h>
#include <threads.h>
#include <time.h>

static void expect_date(double date) {
    struct timeval day;
    struct timespec fine;
    struct rusage usage;
    gettimeofday(&day, NULL);
    clock_gettime(CLOCK_MONOTONIC, &fine);
    getrusage(RUSAGE_SELF, &usage);
    double readings[] = {MPI_Wtime(),
                         simgrid_get_clock(),
                         day.tv_sec + day.tv_usec / 1e6,
                         fine.tv_sec + fine.tv_nsec / 1e9,
                         usage.ru_utime.tv_sec + usage.ru_utime.tv_usec / 1e6,
                         (double)clock() / CLOCKS_PER_SEC};
    for (int i = 0; i < 6; i++)
        assert(fabs(readings[i] - date) < 1e-5);
    assert(time(NULL) == (time_t)date);
}

static void host_names(void) {
    char processor[MPI_MAX_PROCESSOR_NAME], host[256];
    struct utsname system;
    int length;
    MPI_Get_processor_name(processor, &length);
    assert(gethostname(host, sizeof host) == 0 && strcmp(host, processor) == 0);
    assert(uname(&system) == 0 && strcmp(system.nodename, processor) == 0);
    assert(strcmp(sg_host_self_get_name(), processor) == 0);
    assert(sg_host_by_name(processor) == sg_host_self() && !sg_host_by_name("nowhere"));
}

int main(void) {
    assert(time(NULL) > 1000000000);
    begin();
    sleep(3600 * (rank + 1));
    usleep(250000);
    nanosleep(&(struct timespec){1, 125000000}, NULL);
    expect_date(3600 * (rank + 1) + 1.375);
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){86400, 500000000}, NULL);
    expect_date(86400.5);
    select(0, NULL, NULL, NULL, &(struct timeval){1000, 500000});
    poll(NULL, 0, 250);
    thrd_sleep(&(struct timespec){1000, 0}, NULL);
    expect_date(88401.25);
    host_names();
    return end();
}
