! The module mpi_f08: typed handles, large counts, and array sections as buffers.
program modern
  use mpi_f08
  implicit none
  integer :: rank, ranks, right, left, i, j
  integer, asynchronous :: grid(4, 5)

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  right = modulo(rank + 1, ranks)
  left = modulo(rank - 1, ranks)
  call handles
  call large_counts
  call blocking_sections
  call pending_sections
  call persistent_sections
  call collective_sections
  call window_sections
  call MPI_Finalize()
  if (rank == 0) print '(a)', 'all is well'
contains
  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  function grid_of(owner)
    integer, intent(in) :: owner
    integer :: grid_of(4, 5)
    grid_of = reshape([((100 * owner + 10 * i + j, i = 1, 4), j = 1, 5)], [4, 5])
  end function

  subroutine handles
    type(MPI_Comm) :: comm
    class(*), allocatable :: anything
    character(MPI_MAX_OBJECT_NAME) :: name
    integer :: key, length, ierror
    call MPI_Comm_create_keyval(MPI_COMM_DUP_FN, MPI_COMM_NULL_DELETE_FN, key, 0_MPI_ADDRESS_KIND)
    call MPI_Comm_set_attr(MPI_COMM_WORLD, key, 1_MPI_ADDRESS_KIND)
    ierror = -1
    call MPI_Comm_dup(MPI_COMM_WORLD, comm, ierror)
    call check(ierror == MPI_SUCCESS .and. comm /= MPI_COMM_WORLD, 'a new handle')
    call MPI_Comm_set_name(comm, 'twin')
    call PMPI_Comm_get_name(comm, name, length)
    call check(name == 'twin' .and. length == 4, 'a string without ierror')
    anything = comm
    call check(storage_size(anything) == 32, 'a handle in a class(*)')
    call MPI_Comm_free(comm)
    call check(comm == MPI_COMM_NULL, 'a freed handle')
    call MPI_Sizeof([(1d0, 0d0)], length)
    call check(length == 16, 'MPI_Sizeof')
  end subroutine

  subroutine large_counts
    type(MPI_Datatype) :: huge_type
    integer(MPI_COUNT_KIND) :: bytes
    call MPI_Type_contiguous(3000000000_MPI_COUNT_KIND, MPI_INTEGER, huge_type)
    call MPI_Type_size(huge_type, bytes)
    call check(bytes == 12000000000_MPI_COUNT_KIND, 'a large count')
    call MPI_Type_free(huge_type)
  end subroutine

  subroutine blocking_sections
    type(MPI_Status) :: status
    integer :: expected(4, 5), theirs(4, 5)
    grid = grid_of(rank)
    expected = grid
    theirs = grid_of(left)
    expected(4, 5:1:-1) = theirs(1, :)
    call MPI_Sendrecv(grid(1, :), 5, MPI_INTEGER, right, 3, grid(4, 5:1:-1), 5, MPI_INTEGER, &
                      left, 3, MPI_COMM_WORLD, status)
    call check(all(grid == expected) .and. status%MPI_SOURCE == left, 'a row, received backwards')
  end subroutine

  ! The two receives are given sections that overlap, and each fills only the start of its own.
  subroutine pending_sections
    type(MPI_Request) :: requests(2)
    grid = 0
    call MPI_Irecv(grid(2, :), 2, MPI_INTEGER, left, 1, MPI_COMM_WORLD, requests(1))
    call MPI_Irecv(grid(2, 3:), 2, MPI_INTEGER, left, 2, MPI_COMM_WORLD, requests(2))
    grid(2, 5) = 5
    call MPI_Send([1, 2], 2, MPI_INTEGER, right, 1, MPI_COMM_WORLD)
    call MPI_Send([3, 4], 2, MPI_INTEGER, right, 2, MPI_COMM_WORLD)
    call MPI_Wait(requests(2), MPI_STATUS_IGNORE)
    call MPI_Waitall(2, requests, MPI_STATUSES_IGNORE)
    call check(all(grid(2, :) == [1, 2, 3, 4, 5]) .and. sum(grid) == 15, 'pending sections')
  end subroutine

  subroutine persistent_sections
    type(MPI_Request) :: requests(2)
    integer :: step
    call MPI_Send_init(grid(1:2, ::2), 6, MPI_INTEGER, right, 0, MPI_COMM_WORLD, requests(1))
    call MPI_Recv_init(grid(3:4, ::2), 6, MPI_INTEGER, left, 0, MPI_COMM_WORLD, requests(2))
    do step = 1, 3
      grid = 0
      grid(1:2, ::2) = max(step, 2)
      call MPI_Startall(2, requests)
      call MPI_Waitall(2, requests, MPI_STATUSES_IGNORE)
      call check(all(grid(:, ::2) == max(step, 2)) .and. all(grid(:, 2::2) == 0), 'each start')
    end do
    call MPI_Request_free(requests(1))
    call MPI_Request_free(requests(2))
  end subroutine

  subroutine collective_sections
    type(MPI_Request) :: request
    logical :: is_done
    grid = 1
    call MPI_Iallreduce(MPI_IN_PLACE, grid(2, :), 5, MPI_INTEGER, MPI_SUM, MPI_COMM_WORLD, request)
    do
      call MPI_Test(request, is_done, MPI_STATUS_IGNORE)
      if (is_done) exit
    end do
    call check(all(grid(2, :) == ranks) .and. sum(grid) == 15 + 5 * ranks, 'a reduction')
    call MPI_Allgather(rank, 1, MPI_INTEGER, grid(3, ::2), 1, MPI_INTEGER, MPI_COMM_WORLD)
    call check(all(grid(3, :) == [0, 1, 1, 1, 2]), 'a gather')
  end subroutine

  subroutine window_sections
    type(MPI_Win) :: win
    integer, asynchronous :: exposed(5)
    exposed = rank
    grid = -1
    call MPI_Win_create(exposed, 20_MPI_ADDRESS_KIND, 4, MPI_INFO_NULL, MPI_COMM_WORLD, win)
    call MPI_Win_fence(0, win)
    call MPI_Get(grid(1, :), 5, MPI_INTEGER, right, 0_MPI_ADDRESS_KIND, 5, MPI_INTEGER, win)
    call MPI_Win_fence(0, win)
    call check(all(grid(1, :) == right) .and. all(grid(2:, :) == -1), 'a get')
    call MPI_Win_free(win)
  end subroutine
end program
