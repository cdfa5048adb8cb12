! With an argument a rank crashes, and without one both receive first.
module halo
  use mpi
  implicit none
contains
  subroutine swap(peer, cell)
    integer :: peer, cell, ierror
    call mpi_recv(cell, 1, MPI_INTEGER, peer, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE, ierror)
    call mpi_send(cell, 1, MPI_INTEGER, peer, 0, MPI_COMM_WORLD, ierror)
  end subroutine
end module

program main
  use halo
  implicit none
  integer :: rank, cell, ierror
  integer, pointer :: cells(:) => null()
  call mpi_init(ierror)
  call mpi_comm_rank(MPI_COMM_WORLD, rank, ierror)
  if (command_argument_count() > 0 .and. rank == 1) cells(1) = 0
  call swap(1 - rank, cell)
  call mpi_finalize(ierror)
end program
