/* The energy of simulated hosts. Run with --cfg=plugin:host_energy. */

#ifndef SMPI_SIMGRID_ENERGY_H
#define SMPI_SIMGRID_ENERGY_H

#include "../host.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The joules used since the start of the run. */
double sg_host_get_consumed_energy(const_sg_host_t host);

#ifdef __cplusplus
}
#endif

#endif
