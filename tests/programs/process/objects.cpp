// Global objects, streams and exceptions in flight belong to one rank.
#include "common.h"
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#ifdef STATICS
volatile char statics[STATICS];
#endif

struct Diary {
    std::vector<int> entries{1};
    ~Diary() { std::cout << "rank " << rank << " wrote " << entries.size() * 16 << std::endl; }
} diary;

thread_local std::string note = "a text long enough to live on the heap";

struct Rendezvous {
    ~Rendezvous() {
        others_run();
        assert(std::uncaught_exceptions() == 1);
    }
};

static void fail() {
    try {
        Rendezvous on_the_way_out;
        throw std::runtime_error(std::to_string(rank));
    } catch (...) {
        others_run();
        throw;
    }
}

int main() {
    begin();
    diary.entries.resize(rank + 1);
    note.resize(rank);
    if (rank == 1)
        std::cout << std::hex;
    try {
        fail();
    } catch (const std::exception &error) {
        others_run();
        assert(error.what() == std::to_string(rank) && note.size() == size_t(rank));
        return MPI_Finalize();
    }
    return 1;
}
