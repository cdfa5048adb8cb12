// folding macro|partial|malloc|new MIB: each rank holds that much, and passes half of it on.
// folding bytes|sites|call|overlap
#include "common.h"
#include <string>

enum { MIB = 1 << 20 };

// Unlike the resident size, this counts a page once however many addresses it has.
static long proportional_mib() {
    char line[256];
    long kib = -1;
    FILE *file = fopen("/proc/self/smaps_rollup", "r");
    while (fgets(line, sizeof line, file) && sscanf(line, "Pss: %ld", &kib) != 1)
        continue;
    fclose(file);
    return kib / 1024;
}

static void hold(const std::string &how, size_t bytes) {
    size_t middle[] = {100, bytes - 100};
    void *data = how == "macro"     ? SMPI_SHARED_MALLOC(bytes)
                 : how == "partial" ? SMPI_PARTIAL_SHARED_MALLOC(bytes, middle, 1)
                 : how == "malloc"  ? realloc(malloc(10), bytes)
                                    : new char[bytes];
    char *bytes_of = static_cast<char *>(data);
    for (size_t at = 0; at < bytes; at += size > 100 ? bytes / 4 : 4096)
        bytes_of[at] = 1;
    MPI_Sendrecv(bytes_of, bytes / 2, MPI_BYTE, (rank + 1) % size, 0, bytes_of + bytes / 2,
                 bytes / 2, MPI_BYTE, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    others_run();
    if (rank == 0)
        printf("%ld MiB at date %.9f\nmemory %ld\n", bytes / MIB, MPI_Wtime(), proportional_mib());
    others_run();
    if (how == "new")
        delete[] bytes_of;
    else
        free(data);
}

// A message moves only the bytes that are private at both ends.
static void private_bytes() {
    size_t folded[2][2] = {{MIB + 1, 3 * MIB}, {2 * MIB, 5 * MIB + 1}};
    char *data = static_cast<char *>(SMPI_PARTIAL_SHARED_MALLOC(6 * MIB, folded[rank], 1));
    memset(data, 'a' + rank, 6 * MIB);
    MPI_Bcast(data, 6 * MIB, MPI_BYTE, 0, MPI_COMM_WORLD);
    if (rank == 1)
        assert(data[MIB] == 'a' && data[MIB + 1] == 'b' && data[2 * MIB - 1] == 'b' &&
               data[5 * MIB + 1] == 'a');
    SMPI_FREE(data);
}

static void sites() {
    int *first = static_cast<int *>(SMPI_SHARED_MALLOC(MIB));
    int *second = static_cast<int *>(SMPI_SHARED_MALLOC(MIB));
    first[rank] = 10 + rank, second[rank] = 20 + rank;
    others_run();
    assert(first[1 - rank] == 11 - rank && second[1 - rank] == 21 - rank);
}

static int calls;

static void *boxed(int value) {
    calls++;
    return new int(value);
}

static void shared_calls() {
    void *common = SMPI_SHARED_CALL(boxed, "common", 7);
    void *by_parity = SMPI_SHARED_CALL(boxed, rank % 2 ? "odd" : "even", rank % 2);
    assert(*static_cast<int *>(by_parity) == rank % 2);
    assert(SMPI_SHARED_CALL(boxed, "common", 8) == common && sum_over_ranks(calls) == 3);
}

int main(int argc, char **argv) {
    std::string mode = argv[1];
    size_t touching[] = {0, 10, 10, 20};
    begin();
    if (argc > 2)
        hold(mode, size_t(atoi(argv[2])) * MIB);
    else if (mode == "overlap")
        SMPI_PARTIAL_SHARED_MALLOC(100, touching, 2);
    else
        (mode == "bytes" ? private_bytes : mode == "sites" ? sites : shared_calls)();
    return end();
}
