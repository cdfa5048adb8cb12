/* MPI, with the standard headers that programs written for SimGrid's SMPI take for granted. */

#ifndef SMPI_SMPI_H
#define SMPI_SMPI_H

#include <assert.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "../mpi.h"

#endif
