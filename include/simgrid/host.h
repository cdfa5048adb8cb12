/* The simulated hosts, under the names that programs written for SimGrid use. */

#ifndef SMPI_SIMGRID_HOST_H
#define SMPI_SIMGRID_HOST_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct smpi_host *sg_host_t;
typedef const struct smpi_host *const_sg_host_t;

/* The host of the calling rank. */
sg_host_t sg_host_self(void);
const char *sg_host_self_get_name(void);
/* NULL if the platform has no such host. */
sg_host_t sg_host_by_name(const char *name);
size_t sg_host_count(void);

const char *sg_host_get_name(const_sg_host_t host);
int sg_host_core_count(const_sg_host_t host);
/* The flops a second of one core, in the current pstate. */
double sg_host_get_speed(const_sg_host_t host);

/* A pstate is an index in the host's list of speeds. */
unsigned long sg_host_get_nb_pstates(const_sg_host_t host);
unsigned long sg_host_get_pstate(const_sg_host_t host);
double sg_host_get_pstate_speed(const_sg_host_t host, unsigned long pstate);
void sg_host_set_pstate(sg_host_t host, unsigned long pstate);

#ifdef __cplusplus
}
#endif

#endif
