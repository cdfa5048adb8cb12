/* A shared library with state of every kind. */
#include <stdio.h>
#include <stdlib.h>

static int plain = 10, *on_heap;
static _Thread_local int local = 100;

static void report(void) {
    printf("%s ends at %d\n", NAME, plain + *on_heap + local);
}

__attribute__((constructor)) static void construct(void) {
    on_heap = calloc(1, sizeof *on_heap);
    atexit(report);
}

int add(int amount) {
    return (plain += amount) + (*on_heap += amount) + (local += amount);
}
