/* sampling [communicate|nothing|change]: how often sampled bodies run, and what they cost. */
#include "common.h"
#include <math.h>

static int work(void) {
    volatile double x = 1;
    for (int i = 0; i < 20000; i++)
        x = x * 0.999 + 1;
    return MPI_Wtime() >= 0;
}

static int local_loop(int trips, int samples, double threshold) {
    int runs = 0;
    SMPI_SAMPLE_LOCAL(int i = 0, i < trips, i++, samples, threshold) runs += work();
    return runs;
}

/* Every trip costs the mean, whether it runs or not. */
static void loops(void) {
    double start = MPI_Wtime();
    assert(local_loop(3, 5, -1) == 3 && local_loop(0, 5, -1) == 0 && local_loop(100, 5, -1) == 2);
    double middle = MPI_Wtime();
    assert(middle > start && local_loop(100, 5, -1) == 0);
    double hundred = MPI_Wtime() - middle;
    local_loop(300, 5, -1);
    assert(fabs((MPI_Wtime() - middle) / hundred - 4) < 1e-6);
}

static void other_forms(void) {
    int global = 0, steady = 0, tagged = 0, block = 0, pooled = 0, i;
    SMPI_SAMPLE_GLOBAL(i = 8, i > 0, i -= 2, 6, -1) global += work();
    SMPI_SAMPLE_LOCAL(i = 0, i < 50, i++, 50, 10) steady += work();
    for (int visit = 0; visit < 6; visit++) {
        SMPI_SAMPLE_LOCAL_TAG(i = 0, i < 9, i++, 2, -1, visit % 2 ? "odd" : "even") tagged += work();
        SMPI_SAMPLE_LOCAL(4) block += work();
        SMPI_SAMPLE_GLOBAL(5) pooled += work();
    }
    assert(steady == 2 && tagged == 4 && block == 4);
    assert(sum_over_ranks(global) == 6 && sum_over_ranks(pooled) == 5);
}

static int leave_early(void) {
    SMPI_SAMPLE_LOCAL(int i = 0, i < 10, i++, 10, -1) return work();
    return 0;
}

static void fixed_costs(void) {
    double start = MPI_Wtime();
    SMPI_SAMPLE_FLOPS(3e10) abort();
    SMPI_SAMPLE_DELAY(0.25) abort();
    /* The hosts do 10 Gflop/s, and this machine is said to do 80. */
    assert(fabs(MPI_Wtime() - start - 5) < 1e-6);
}

int main(int argc, char **argv) {
    const char *mistake = argc > 1 ? argv[1] : "";
    begin();
    if (strcmp(mistake, "communicate") == 0)
        SMPI_SAMPLE_LOCAL(3) others_run();
    if (strcmp(mistake, "nothing") == 0)
        local_loop(1, 0, -1);
    if (strcmp(mistake, "change") == 0)
        local_loop(1, 7, -1);
    loops();
    other_forms();
    assert(leave_early());
    fixed_costs();
    return end();
}
