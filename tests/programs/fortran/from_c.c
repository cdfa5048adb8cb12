/* What module.f90 asks of C. */
#include <mpi.h>

int c_finds_(MPI_Fint *comm, int *key, MPI_Aint *expected)
{
    MPI_Aint *value;
    int is_set;
    MPI_Comm_get_attr(MPI_Comm_f2c(*comm), *key, &value, &is_set);
    return is_set && *value == *expected;
}

int c_ignores_(MPI_Fint *status)
{
    return status == MPI_F_STATUS_IGNORE;
}
