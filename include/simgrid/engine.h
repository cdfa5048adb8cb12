/* The simulated clock, under the name that programs written for SimGrid use. */

#ifndef SMPI_SIMGRID_ENGINE_H
#define SMPI_SIMGRID_ENGINE_H

#ifdef __cplusplus
extern "C" {
#endif

/* The date in seconds. Unlike MPI_Wtime, it costs nothing. */
double simgrid_get_clock(void);

#ifdef __cplusplus
}
#endif

#endif
