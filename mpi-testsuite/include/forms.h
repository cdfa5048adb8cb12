/* Each collective has three forms. CHECK_FORMS runs its body once for each, and COLLECTIVE makes
 * the call in the current one, given its blocking and non-blocking names. */
static enum { BLOCKING, NON_BLOCKING, PERSISTENT } form;

#define CHECK_FORMS(check)                                                                         \
  static void check##_once(void);                                                                  \
  CHECK(check) {                                                                                   \
    static const char *const names[] = {" (blocking)", " (non-blocking)", " (persistent)"};        \
    for (form = BLOCKING; form <= PERSISTENT; form++) {                                            \
      current_variant = names[form];                                                               \
      check##_once();                                                                              \
    }                                                                                              \
  }                                                                                                \
  static void check##_once(void)

#define COLLECTIVE(blocking, non_blocking, ...)                                                    \
  do {                                                                                             \
    MPI_Request pending;                                                                           \
    if (form == BLOCKING) {                                                                        \
      MPI_##blocking(__VA_ARGS__);                                                                 \
    } else if (form == NON_BLOCKING) {                                                             \
      MPI_##non_blocking(__VA_ARGS__, &pending);                                                   \
      wait_for(&pending);                                                                          \
    } else {                                                                                       \
      MPI_##blocking##_init(__VA_ARGS__, MPI_INFO_NULL, &pending);                                 \
      MPI_Start(&pending);                                                                         \
      wait_for(&pending);                                                                          \
      MPI_Request_free(&pending);                                                                  \
    }                                                                                              \
  } while (0)
