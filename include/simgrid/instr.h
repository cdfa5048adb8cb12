/* Tracing calls of programs written for SimGrid. */

#ifndef SMPI_SIMGRID_INSTR_H
#define SMPI_SIMGRID_INSTR_H

#ifdef __cplusplus
extern "C" {
#endif

/* Accepted and ignored: traces do not sort the use of resources by category. */
void TRACE_smpi_set_category(const char *category);

#ifdef __cplusplus
}
#endif

#endif
