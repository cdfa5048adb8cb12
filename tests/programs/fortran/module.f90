! The module mpi: callbacks, attributes shared with C, windows, graphs and a profiling wrapper.
module support
  use mpi
  implicit none
  integer :: barriers = 0
  integer(MPI_ADDRESS_KIND) :: deleted = 0
  integer(MPI_ADDRESS_KIND), parameter :: large = 2_MPI_ADDRESS_KIND**40
contains
  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  subroutine append_digit(left, right, length, datatype)
    integer :: length, datatype, left(length), right(length)
    call check(datatype == MPI_INTEGER, 'the datatype of a reduction')
    right = left * 10**(1 + int(log10(real(right)))) + right
  end subroutine

  subroutine remember(comm, key, value, state, ierror)
    integer :: comm, key, ierror
    integer(MPI_ADDRESS_KIND) :: value, state
    deleted = deleted + value + state
    ierror = MPI_SUCCESS
  end subroutine

  subroutine query(state, status, ierror)
    integer(MPI_ADDRESS_KIND) :: state
    integer :: status(MPI_STATUS_SIZE), ierror
    status(MPI_TAG) = int(state)
    call MPI_Status_set_elements(status, MPI_BYTE, 0, ierror)
    call MPI_Status_set_cancelled(status, .false., ierror)
  end subroutine

  subroutine release(state, ierror)
    integer(MPI_ADDRESS_KIND) :: state
    integer :: ierror
    state = 0
    ierror = MPI_SUCCESS
  end subroutine

  subroutine cancel(state, complete, ierror)
    integer(MPI_ADDRESS_KIND) :: state
    logical :: complete
    integer :: ierror
    if (.not. complete) state = state + 1
    ierror = MPI_SUCCESS
  end subroutine
end module

subroutine MPI_Barrier(comm, ierror)
  use support, only: barriers
  integer :: comm, ierror
  barriers = barriers + 1
  call PMPI_Barrier(comm, ierror)
end subroutine

program with_module
  use support
  implicit none
  integer :: rank, ranks, ierror, bytes
  ! With this much, each rank has an image of its own, and so its own special addresses.
  real, save, volatile :: ballast(20000)

  call MPI_Init(ierror)
  call MPI_Comm_rank(rank=rank, comm=MPI_COMM_WORLD, ierror=ierror)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, ierror)
  call MPI_Barrier(MPI_COMM_WORLD, ierror)
  call check(barriers == 1, 'a profiling wrapper')
  call MPI_Sizeof(ballast, bytes, ierror)
  call check(bytes == 4, 'MPI_Sizeof')
  call reduction
  call attributes
  call own_request
  call window
  call topologies
  call MPI_Finalize(ierror)
  if (rank == 0) print '(a)', 'all is well'
contains
  subroutine reduction
    integer :: op, digits
    call MPI_Op_create(append_digit, .false., op, ierror)
    call MPI_Allreduce(rank + 1, digits, 1, MPI_INTEGER, op, MPI_COMM_WORLD, ierror)
    call check(digits == 123, 'a reduction that does not commute')
    call MPI_Op_free(op, ierror)
  end subroutine

  subroutine attributes
    integer :: key, comm
    integer(MPI_ADDRESS_KIND) :: value, state = 1
    logical :: flag
    logical, external :: c_finds, c_ignores
    call MPI_Comm_create_keyval(MPI_COMM_DUP_FN, remember, key, state, ierror)
    call MPI_Comm_set_attr(MPI_COMM_WORLD, key, large, ierror)
    call MPI_Comm_dup(MPI_COMM_WORLD, comm, ierror)
    call MPI_Comm_get_attr(comm, key, value, flag, ierror)
    call check(flag .and. value == large, 'a copied attribute')
    call check(c_finds(MPI_COMM_WORLD, key, large), 'an attribute as C sees it')
    call check(c_ignores(MPI_STATUS_IGNORE), 'MPI_F_STATUS_IGNORE')
    call MPI_Comm_free(comm, ierror)
    call check(deleted == large + 1, 'a deleted attribute')
  end subroutine

  subroutine own_request
    integer :: request, status(MPI_STATUS_SIZE)
    integer(MPI_ADDRESS_KIND), volatile :: state
    state = 41
    call MPI_Grequest_start(query, release, cancel, state, request, ierror)
    call MPI_Cancel(request, ierror)
    call MPI_Grequest_complete(request, ierror)
    call MPI_Wait(request, status, ierror)
    call check(status(MPI_TAG) == 42 .and. state == 0, 'a generalised request')
  end subroutine

  subroutine window
    use iso_c_binding
    type(c_ptr) :: base
    integer, pointer :: slots(:)
    integer :: win
    integer(MPI_ADDRESS_KIND) :: value
    logical :: flag
    call MPI_Win_allocate(12_MPI_ADDRESS_KIND, 4, MPI_INFO_NULL, MPI_COMM_WORLD, base, win, ierror)
    call c_f_pointer(base, slots, [ranks])
    call MPI_Win_get_attr(win, MPI_WIN_SIZE, value, flag, ierror)
    call check(flag .and. value == 12, 'the size of a window')
    call MPI_Win_fence(0, win, ierror)
    call MPI_Put(rank, 1, MPI_INTEGER, 0, int(rank, MPI_ADDRESS_KIND), 1, MPI_INTEGER, win, ierror)
    call MPI_Win_fence(0, win, ierror)
    if (rank == 0) call check(all(slots == [0, 1, 2]), 'the contents of a window')
    call MPI_Win_free(win, ierror)
  end subroutine

  subroutine topologies
    integer :: comm, dims(2), coords(2), sources, destinations
    logical :: periods(2), weighted
    call MPI_Cart_create(MPI_COMM_WORLD, 2, [ranks, 1], [.false., .true.], .false., comm, ierror)
    call MPI_Cart_get(comm, 2, dims, periods, coords, ierror)
    call check(all(periods .eqv. [.false., .true.]) .and. coords(1) == rank, 'a grid')
    call MPI_Comm_free(comm, ierror)
    call MPI_Dist_graph_create_adjacent(MPI_COMM_WORLD, 1, [rank], MPI_UNWEIGHTED, 1, [rank], &
                                        MPI_UNWEIGHTED, MPI_INFO_NULL, .false., comm, ierror)
    call MPI_Dist_graph_neighbors_count(comm, sources, destinations, weighted, ierror)
    call check(sources == 1 .and. .not. weighted, 'MPI_UNWEIGHTED')
    call MPI_Comm_free(comm, ierror)
  end subroutine
end program
