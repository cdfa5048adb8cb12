! Heat spreads from the hot edge of a plate, of which each rank has a band of rows.
!
!     smpirun -np 4 examples/heat.f90
program heat
  use mpi_f08
  implicit none
  integer, parameter :: rows = 16, columns = 64, steps = 500
  ! Rows 0 and rows + 1 mirror the neighbours' edges.
  real :: plate(0:rows + 1, columns), total
  integer :: rank, ranks, above, below, step

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  above = merge(MPI_PROC_NULL, rank - 1, rank == 0)
  below = merge(MPI_PROC_NULL, rank + 1, rank == ranks - 1)
  plate = 0
  if (rank == 0) plate(0, :) = 100

  do step = 1, steps
    ! A row is scattered in memory, but with mpi_f08 it is a buffer like any other.
    call MPI_Sendrecv(plate(1, :), columns, MPI_REAL, above, 0, &
                      plate(rows + 1, :), columns, MPI_REAL, below, 0, &
                      MPI_COMM_WORLD, MPI_STATUS_IGNORE)
    call MPI_Sendrecv(plate(rows, :), columns, MPI_REAL, below, 0, &
                      plate(0, :), columns, MPI_REAL, above, 0, &
                      MPI_COMM_WORLD, MPI_STATUS_IGNORE)
    plate(1:rows, 2:columns - 1) = (plate(:rows - 1, 2:columns - 1) + plate(2:, 2:columns - 1) + &
                                    plate(1:rows, :columns - 2) + plate(1:rows, 3:)) / 4
  end do

  call MPI_Reduce(sum(plate(1:rows, :)), total, 1, MPI_REAL, MPI_SUM, 0, MPI_COMM_WORLD)
  if (rank == 0) print '(a,f0.2)', 'mean temperature: ', total / (ranks * rows * columns)
  call MPI_Finalize()
end program
