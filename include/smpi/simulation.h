/* What a program can ask of the simulator beyond MPI. <mpi.h> includes this file.
 * docs/scaling-up.md explains it with examples. */

#ifndef SMPI_SIMULATION_H
#define SMPI_SIMULATION_H

/* The macros below use C99 and GNU extensions, whatever standard the program is compiled to. */
#pragma GCC system_header

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Computation that is charged but not done */

/* `seconds` of this machine's work, at smpi/host-speed. */
void smpi_execute(double seconds);
void smpi_execute_flops(double flops);
/* These first charge the code that ran before them. `seconds` are those of the simulated host. */
void smpi_execute_benched(double seconds);
void smpi_execute_flops_benched(double flops);

/* What runs between these two is free. */
void smpi_bench_end(void);
void smpi_bench_begin(void);

unsigned int smpi_sleep(unsigned int seconds);
int smpi_usleep(unsigned int microseconds);

/* Each is followed by a block, which never runs. */
#define SMPI_SAMPLE_DELAY(seconds) for (smpi_execute(seconds); 0;)
#define SMPI_SAMPLE_FLOPS(flops) for (smpi_execute_flops(flops); 0;)

/* Sampling
 *
 *   SMPI_SAMPLE_LOCAL(init, condition, step, samples, threshold) { body }
 *   SMPI_SAMPLE_LOCAL(samples, threshold) { body }
 *   SMPI_SAMPLE_LOCAL(samples) { body }
 *
 * The first form is a `for` loop and the others are plain blocks. The body runs until it has been
 * timed `samples` times, or until its standard deviation is under `threshold` times its mean. Every
 * trip, run or not, costs the mean. GLOBAL pools the samples of all ranks, and each text of a TAG
 * has samples of its own. */

#define SMPI_SAMPLE_LOCAL(...) SMPI_SAMPLE_FORM_(__VA_ARGS__)(0, "", __VA_ARGS__)
#define SMPI_SAMPLE_GLOBAL(...) SMPI_SAMPLE_FORM_(__VA_ARGS__)(1, "", __VA_ARGS__)
#define SMPI_SAMPLE_LOCAL_TAG(init, condition, step, samples, threshold, tag) \
    SMPI_SAMPLE_LOOP_(0, tag, init, condition, step, samples, threshold)
#define SMPI_SAMPLE_GLOBAL_TAG(init, condition, step, samples, threshold, tag) \
    SMPI_SAMPLE_LOOP_(1, tag, init, condition, step, samples, threshold)

/* Memory whose contents do not matter, and which takes next to no room */

#define SMPI_SHARED_MALLOC(size) smpi_shared_malloc(size, __FILE__, __LINE__)
/* Only the bytes from bounds[2i] up to bounds[2i + 1] are shared. */
#define SMPI_PARTIAL_SHARED_MALLOC(size, bounds, ranges) \
    smpi_shared_malloc_partial(size, bounds, ranges, __FILE__, __LINE__)
#define SMPI_SHARED_FREE(pointer) smpi_shared_free(pointer)
#define SMPI_FREE(pointer) smpi_shared_free(pointer)

/* The pointer that function(...) returned when any rank first called it with this key. */
#define SMPI_SHARED_CALL(function, key, ...) \
    (smpi_shared_known_call(#function, key)  \
         ? smpi_shared_get_call(#function, key) \
         : smpi_shared_set_call(#function, key, function(__VA_ARGS__)))

/* Exempts this file's allocations from smpi/auto-shared-malloc-thresh. */
#ifdef SMPI_NO_OVERRIDE_MALLOC
#pragma redefine_extname malloc smpi_private_malloc
#pragma redefine_extname calloc smpi_private_calloc
#pragma redefine_extname realloc smpi_private_realloc
#endif

/* The rest serves the macros above. */

#define SMPI_SAMPLE_FORM_(...) \
    SMPI_SIXTH_(__VA_ARGS__, SMPI_SAMPLE_LOOP_, SMPI_SAMPLE_TAKES_1_2_OR_5_ARGUMENTS, \
                SMPI_SAMPLE_TAKES_1_2_OR_5_ARGUMENTS, SMPI_SAMPLE_BLOCK_, SMPI_SAMPLE_COUNT_, )
#define SMPI_SIXTH_(a, b, c, d, e, sixth, ...) sixth
#define SMPI_SAMPLE_COUNT_(global, tag, samples) SMPI_SAMPLE_BLOCK_(global, tag, samples, -1)
#define SMPI_SAMPLE_BLOCK_(global, tag, samples, threshold) \
    SMPI_SAMPLE_LOOP_(global, tag, int smpi_left_ = 1, smpi_left_, smpi_left_ = 0, samples, threshold)

/* The header runs alone first, to count the trips. The visit ends however the body is left. */
#define SMPI_SAMPLE_LOOP_(global, tag, init, condition, step, samples, threshold)       \
    for (int smpi_visit_ __attribute__((__cleanup__(smpi_sample_end))) =                \
             smpi_sample_begin(__FILE__, __LINE__, tag, global, samples, threshold,     \
                               SMPI_TRIPS_(init, condition, step)),                     \
         smpi_once_ = smpi_visit_;                                                      \
         smpi_once_; smpi_once_ = 0)                                                    \
        for (init; (condition) && smpi_sample_next(); step)
#define SMPI_TRIPS_(init, condition, step) \
    __extension__({                        \
        size_t smpi_trips_ = 0;            \
        for (init; condition; step)        \
            smpi_trips_++;                 \
        smpi_trips_;                       \
    })

int smpi_sample_begin(const char *file, int line, const char *tag, int global, int samples,
                      double threshold, size_t trips);
int smpi_sample_next(void);
void smpi_sample_end(const int *began);

void *smpi_shared_malloc(size_t size, const char *file, int line);
void *smpi_shared_malloc_partial(size_t size, const size_t *bounds, int ranges, const char *file,
                                 int line);
void smpi_shared_free(void *pointer);
int smpi_shared_known_call(const char *function, const char *key);
void *smpi_shared_get_call(const char *function, const char *key);
void *smpi_shared_set_call(const char *function, const char *key, void *result);

#ifdef __cplusplus
}
#endif

#endif
