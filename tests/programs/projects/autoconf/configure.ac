AC_INIT([sum], [1])
AC_PROG_CC
AC_CHECK_HEADER([mpi.h], [], [AC_MSG_ERROR([no mpi.h])])
AC_CHECK_FUNCS([MPI_Ibarrier MPI_Teleport])
dnl A test program that is run, and whose status matters.
AC_MSG_CHECKING([whether a program runs alone])
AC_RUN_IFELSE([AC_LANG_PROGRAM([#include <mpi.h>],
                               [int size; MPI_Init(0, 0); MPI_Comm_size(MPI_COMM_WORLD, &size);
                                MPI_Finalize(); return size != 1;])],
              [AC_MSG_RESULT([yes])], [AC_MSG_ERROR([no])])
AC_CHECK_SIZEOF([MPI_Offset], [], [#include <mpi.h>])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
