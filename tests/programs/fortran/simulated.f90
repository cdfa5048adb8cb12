! Does what its argument names, to see what the simulator makes of it.
module solver
  use mpi_f08
  implicit none
contains
  subroutine exchange(field)
    real :: field(:, :)
    type(MPI_Request) :: requests(2)
    requests = [MPI_REQUEST_NULL, MPI_Request(5)]
    if (size(field) == 0) call MPI_Waitall(2, requests, MPI_STATUSES_IGNORE)
    call MPI_Send(field(1, :), size(field), MPI_REAL, 0, 0, MPI_COMM_WORLD)
  end subroutine
end module

program simulated
  use solver
  implicit none
  character(20) :: task
  real, allocatable :: field(:, :)
  real(8) :: value = 1
  integer :: rank

  call get_command_argument(1, task)
  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  select case (task)
  case ('execute')
    call smpi_execute_flops(2d9)
    call smpi_execute_benched(0.5d0)
    print *, 'date:', MPI_Wtime()
  case ('allocate')
    allocate (field(1000, 1000))
    field = rank
    call MPI_Barrier(MPI_COMM_WORLD)
    print '(a,i0)', 'holds ', nint(field(500, 500))
  case ('synonyms')
    call MPI_Bcast(value, 1, merge(MPI_REAL8, MPI_DOUBLE_PRECISION, rank == 0), 0, MPI_COMM_WORLD)
    if (rank == 0) call MPI_Send(value, 1, MPI_DOUBLE_PRECISION, 1, 0, MPI_COMM_WORLD)
    if (rank == 1) call MPI_Recv(value, 1, MPI_DOUBLE, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE)
  case ('request', 'overrun')
    allocate (field(merge(0, 3, task == 'request'), 4), source=0.0)
    call exchange(field)
  case ('deadlock')
    call MPI_Recv(value, 1, MPI_REAL8, 1 - rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE)
  end select
  call MPI_Finalize()
end program
