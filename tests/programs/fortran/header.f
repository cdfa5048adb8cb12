! An old program: fixed form, mpif.h, and the calls of MPI-1.
      program header
      implicit none
      include 'mpif.h'
      integer rank, ranks, right, left, ierr
      double precision ballast(20000)
      common /world/ ballast, rank, ranks, right, left

      call MPI_Init(ierr)
      call check(ierr .eq. MPI_SUCCESS, 'ierror')
      call MPI_Comm_rank(MPI_COMM_WORLD, rank, ierr)
      call MPI_Comm_size(MPI_COMM_WORLD, ranks, ierr)
      right = mod(rank + 1, ranks)
      left = mod(rank + ranks - 1, ranks)
      call MPI_Pcontrol(1)
      call specials(rank, ranks, right, left)
      call indices(rank)
      call strings
      call attributes
      call layouts
      call errors
      call files(rank)
      call check(MPI_Wtick() .gt. 0 .and. PMPI_Wtime() .gt. 0, 'time')
      call MPI_Finalize(ierr)
      if (rank .eq. 0) print '(a)', 'all is well'
      end

      subroutine check(holds, what)
      logical holds
      character*(*) what
      if (holds) return
      print *, 'wrong: ', what
      stop 1
      end

      subroutine specials(rank, ranks, right, left)
      implicit none
      include 'mpif.h'
      integer rank, ranks, right, left, ierr, total, got, placed
      integer requests(2), untouched(MPI_STATUS_SIZE)
      integer(MPI_ADDRESS_KIND) address(1)
      double precision half
      untouched = MPI_STATUS_IGNORE
      total = 1
      half = 0.5d0
      call MPI_Allreduce(MPI_IN_PLACE, total, 1, MPI_INTEGER, MPI_SUM,
     &     MPI_COMM_WORLD, ierr)
      call MPI_Allreduce(MPI_IN_PLACE, half, 1, MPI_DOUBLE_PRECISION,
     &     MPI_SUM, MPI_COMM_WORLD, ierr)
      call check(total .eq. ranks .and. nint(2 * half) .eq. ranks,
     &     'MPI_IN_PLACE')

      call MPI_Get_address(rank, address(1), ierr)
      call MPI_Type_create_hindexed(1, (/ 1 /), address, MPI_INTEGER,
     &     placed, ierr)
      call MPI_Type_commit(placed, ierr)
      call MPI_F_sync_reg(rank)
      call MPI_Sendrecv(MPI_BOTTOM, 1, placed, right, 0, got, 1,
     &     MPI_INTEGER, left, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE,
     &     ierr)
      call check(got .eq. left, 'MPI_BOTTOM')
      call MPI_Type_free(placed, ierr)
      call check(placed .eq. MPI_DATATYPE_NULL, 'a freed handle')

      call MPI_Irecv(got, 1, MPI_INTEGER, right, 9, MPI_COMM_WORLD,
     &     requests(1), ierr)
      call MPI_Isend(rank, 1, MPI_INTEGER, left, 9, MPI_COMM_WORLD,
     &     requests(2), ierr)
      call MPI_Waitall(2, requests, MPI_STATUSES_IGNORE, ierr)
      call check(all(MPI_STATUS_IGNORE .eq. untouched) .and.
     &     all(MPI_STATUSES_IGNORE .eq. 0), 'ignored statuses')
      end

      subroutine indices(rank)
      implicit none
      include 'mpif.h'
      integer rank, ierr, which, done, list(3), requests(3), pair(2)
      integer status(MPI_STATUS_SIZE), statuses(MPI_STATUS_SIZE, 3)
      logical flag
      requests = MPI_REQUEST_NULL
      call MPI_Irecv(pair, 2, MPI_INTEGER, rank, MPI_ANY_TAG,
     &     MPI_COMM_WORLD, requests(2), ierr)
      call MPI_Send(rank, 1, MPI_INTEGER, rank, 7, MPI_COMM_WORLD, ierr)
      call MPI_Waitany(3, requests, which, status, ierr)
      call MPI_Get_count(status, MPI_INTEGER, done, ierr)
      call check(which .eq. 2 .and. done .eq. 1 .and.
     &     status(MPI_SOURCE) .eq. rank .and. status(MPI_TAG) .eq. 7,
     &     'MPI_Waitany')
      call MPI_Testany(3, requests, which, flag, status, ierr)
      call check(flag .and. which .eq. MPI_UNDEFINED, 'MPI_Testany')

      call MPI_Irecv(pair, 2, MPI_INTEGER, rank, 8, MPI_COMM_WORLD,
     &     requests(3), ierr)
      call MPI_Send(rank, 1, MPI_INTEGER, rank, 8, MPI_COMM_WORLD, ierr)
      call MPI_Waitsome(3, requests, done, list, statuses, ierr)
      call check(done .eq. 1 .and. list(1) .eq. 3 .and.
     &     statuses(MPI_TAG, 1) .eq. 8, 'MPI_Waitsome')
      end

      subroutine strings
      implicit none
      include 'mpif.h'
      character*(MPI_MAX_OBJECT_NAME) name
      character*3 short
      integer info, length, ierr
      logical flag
      call MPI_Comm_set_name(MPI_COMM_SELF, 'just me   ', ierr)
      name = repeat('x', len(name))
      call MPI_Comm_get_name(MPI_COMM_SELF, name, length, ierr)
      call check(name .eq. 'just me' .and. length .eq. 7, 'a name')

      call MPI_Info_create(info, ierr)
      call MPI_Info_set(info, '  colour ', ' dark red ', ierr)
      call MPI_Info_get(info, 'colour', len(name), name, flag, ierr)
      call check(flag .and. name .eq. 'dark red', 'blanks in an info')
      call MPI_Info_get(info, 'colour', 3, short, flag, ierr)
      call check(short .eq. 'dar', 'a value that is cut')
      call MPI_Info_get(info, 'shape', 3, short, flag, ierr)
      call check(.not. flag, 'an absent key')
      call MPI_Info_free(info, ierr)
      end

      subroutine attributes
      implicit none
      include 'mpif.h'
      external negate
      integer key, comm, value, ierr
      logical flag
      call MPI_Attr_get(MPI_COMM_WORLD, MPI_TAG_UB, value, flag, ierr)
      call check(flag .and. value .ge. 32767, 'MPI_TAG_UB')
      call MPI_Keyval_create(negate, MPI_NULL_DELETE_FN, key, 100, ierr)
      call MPI_Attr_put(MPI_COMM_SELF, key, 5, ierr)
      call MPI_Comm_dup(MPI_COMM_SELF, comm, ierr)
      call MPI_Attr_get(comm, key, value, flag, ierr)
      call check(flag .and. value .eq. -5, 'a copied attribute')
      call MPI_Comm_free(comm, ierr)
      end

      subroutine negate(comm, key, state, old, new, flag, ierr)
      integer comm, key, state, old, new, ierr
      logical flag
      new = -old
      flag = .true.
      ierr = 0
      end

      subroutine layouts
      implicit none
      include 'mpif.h'
      integer record, extent(2), ierr
      extent = -1
      call MPI_Type_struct(2, (/ 1, 2 /), (/ 0, 8 /),
     &     (/ MPI_INTEGER, MPI_DOUBLE_PRECISION /), record, ierr)
      call MPI_Type_extent(record, extent(1), ierr)
      call check(all(extent .eq. (/ 24, -1 /)), 'extents as integers')
      call MPI_Type_free(record, ierr)
      end

      subroutine errors
      implicit none
      include 'mpif.h'
      external note
      integer handler, class, noted, code, ierr
      common /noted/ noted
      noted = MPI_COMM_NULL
      call MPI_Comm_create_errhandler(note, handler, ierr)
      call MPI_Comm_set_errhandler(MPI_COMM_SELF, handler, ierr)
      call MPI_Send(1.5, 1, MPI_REAL, 99, 0, MPI_COMM_SELF, code)
      call MPI_Error_class(code, class, ierr)
      call check(class .eq. MPI_ERR_RANK .and.
     &     noted .eq. MPI_COMM_SELF, 'an error handler')
      call MPI_Errhandler_free(handler, ierr)
      end

      subroutine note(comm, code)
      integer comm, code, noted
      common /noted/ noted
      noted = comm
      end

      subroutine files(rank)
      implicit none
      include 'mpif.h'
      integer rank, file(2), first, ierr
      integer(MPI_OFFSET_KIND) offset
      file = -1
      call MPI_File_open(MPI_COMM_WORLD, 'ranks.bin   ',
     &     MPI_MODE_CREATE + MPI_MODE_RDWR, MPI_INFO_NULL, file(1),
     &     ierr)
      offset = 4 * rank
      call MPI_File_write_at_all(file(1), offset, rank + 10, 1,
     &     MPI_INTEGER, MPI_STATUS_IGNORE, ierr)
      call MPI_File_close(file(1), ierr)
      call check(all(file .eq. (/ MPI_FILE_NULL, -1 /)), 'a file')
      open(10, file='ranks.bin', access='stream', status='old')
      read(10, pos=offset + 1) first
      close(10)
      call check(first .eq. rank + 10, 'the contents of a file')
      end
