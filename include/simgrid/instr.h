/* Tracing calls of programs written for SimGrid. */

#ifndef SMPI_SIMGRID_INSTR_H
#define SMPI_SIMGRID_INSTR_H

#ifdef __cplusplus
extern "C" {
#endif

/* Names what the calling rank does from now on; NULL ends the last name. It shows in a Perfetto
 * trace, and in a Paje trace with --cfg=tracing/categorized:yes. */
void TRACE_smpi_set_category(const char *category);

#ifdef __cplusplus
}
#endif

#endif
