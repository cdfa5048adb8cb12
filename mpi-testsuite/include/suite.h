/* The harness. A program defines RANKS, includes this file and lists its checks:
 *
 *     CHECK(what_must_hold) { EXPECT_EQUAL(2 + 2, 4); }
 *
 * Every rank runs every check, in the order of the file; an argument picks one by name.
 * Rank 0 prints "No Errors" if all held. Before the include, a program may also define:
 *
 *     ERRONEOUS         it makes mistakes on purpose, so errors are returned instead of being fatal
 *     OWN_MAIN          it starts and ends MPI itself
 *     SIMULATION_ONLY   it is not run on a real MPI
 */
#ifndef SUITE_H
#define SUITE_H

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORLD MPI_COMM_WORLD
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Ints in a message that no library sends before its receive is posted. */
enum { LARGE = 100000 };

/* MPICH 4.0.2 breaks the standard in a few places, and each one that a check avoids says how. */
#ifndef ON_MPICH
#define ON_MPICH 0
#endif

int rank;        /* in WORLD */
int left, right; /* its neighbours on a ring */
int failures;
const char *current_check = "main";
const char *current_variant = "";

#define EXPECT(condition) expect_equal(__LINE__, #condition, !!(condition), 1)
#define EXPECT_EQUAL(got, wanted) expect_equal(__LINE__, #got, got, wanted)
#define EXPECT_TEXT(got, wanted) expect_text(__LINE__, #got, got, wanted)
#define EXPECT_ERROR(class, call) expect_equal(__LINE__, "class of " #call, class_of(call), class)
/* The array starts with these values. */
#define EXPECT_ARRAY(array, ...)                                                                   \
  do {                                                                                             \
    const long long listed[] = {__VA_ARGS__};                                                      \
    for (int at = 0; at < LENGTH(listed); at++)                                                    \
      expect_item(__LINE__, #array, at, (array)[at], listed[at]);                                  \
  } while (0)
/* Its first `length` items are `wanted`, an expression of the index `i`. */
#define EXPECT_EACH(array, length, wanted)                                                         \
  for (int i = 0; i < (length) && expect_item(__LINE__, #array, i, (array)[i], wanted); i++)
#define FILL(array, length, value)                                                                 \
  for (int i = 0; i < (length); i++) (array)[i] = (value)

#define REPORT(line, format, ...)                                                                  \
  failures++, fprintf(stderr, "%s:%d: %s%s, rank %d: " format "\n", __BASE_FILE__, line,           \
                      current_check, current_variant, rank, __VA_ARGS__)

static inline void expect_equal(int line, const char *what, long long got, long long wanted) {
  if (got != wanted) REPORT(line, "%s is %lld, not %lld", what, got, wanted);
}

static inline int expect_item(int line, const char *what, int i, long long got, long long wanted) {
  if (got != wanted) REPORT(line, "%s[%d] is %lld, not %lld", what, i, got, wanted);
  return got == wanted;
}

static inline void expect_text(int line, const char *what, const char *got, const char *wanted) {
  if (strcmp(got, wanted) != 0) REPORT(line, "%s is \"%s\", not \"%s\"", what, got, wanted);
}

static inline int class_of(int code) {
  int class;
  MPI_Error_class(code, &class);
  return class;
}

static inline int count_of(const MPI_Status *status, MPI_Datatype type) {
  int count;
  MPI_Get_count(status, type, &count);
  return count;
}

static inline int rank_in(MPI_Comm comm) {
  int own;
  MPI_Comm_rank(comm, &own);
  return own;
}

static inline int size_of(MPI_Comm comm) {
  int size;
  MPI_Comm_size(comm, &size);
  return size;
}

static inline void wait_for(MPI_Request *request) { MPI_Wait(request, MPI_STATUS_IGNORE); }

/* The exit status, once MPI has ended. */
static inline int verdict(void) {
  if (rank == 0 && failures == 0) puts("No Errors");
  return failures != 0;
}

#ifndef OWN_MAIN
static struct {
  const char *name;
  void (*run)(void);
} checks[64];
static int check_count;

#define CHECK(check)                                                                               \
  static void check(void);                                                                         \
  __attribute__((constructor(1000 + __LINE__))) static void list_##check(void) {                   \
    checks[check_count].name = #check;                                                             \
    checks[check_count++].run = check;                                                             \
  }                                                                                                \
  static void check(void)

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  rank = rank_in(WORLD);
  left = (rank + RANKS - 1) % RANKS;
  right = (rank + 1) % RANKS;
  EXPECT_EQUAL(size_of(WORLD), RANKS);
  if (failures) MPI_Abort(WORLD, 2);
#ifdef ERRONEOUS
  MPI_Comm_set_errhandler(WORLD, MPI_ERRORS_RETURN);
  MPI_Comm_set_errhandler(MPI_COMM_SELF, MPI_ERRORS_RETURN);
#endif
  int checks_run = 0;
  for (int i = 0; i < check_count; i++) {
    if (argc > 1 && strcmp(argv[1], checks[i].name) != 0) continue;
    current_check = checks[i].name;
    current_variant = "";
    checks[i].run();
    checks_run++;
    MPI_Barrier(WORLD);
  }
  EXPECT(checks_run > 0);
  MPI_Allreduce(MPI_IN_PLACE, &failures, 1, MPI_INT, MPI_SUM, WORLD);
  MPI_Finalize();
  return verdict();
}
#endif

#endif
