/* Uses counter.c twice: linked, and opened by ranks 1 and 2 through the program's run path. */
#include "common.h"
#include <dlfcn.h>

int add(int amount);

int main(void) {
    begin();
    add(rank);
    int (*add_opened)(int) = NULL;
    if (rank > 0) {
        add_opened = (int (*)(int))dlsym(dlopen("libopened.so", RTLD_LAZY), "add");
        add_opened(10 * rank);
    }
    others_run();
    assert(add(0) == 110 + 3 * rank);
    assert(rank == 0 || add_opened(0) == 110 + 30 * rank);
    return MPI_Finalize();
}
