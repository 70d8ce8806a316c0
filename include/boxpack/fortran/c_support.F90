! What the other parts use of C: the header, and what that cannot state.
module boxpack_part_c
  use, intrinsic :: iso_c_binding
  use boxpack_part_definitions
  use boxpack_part_c_interface
  implicit none

  ! C's INFINITY, which frees an axis or lifts a limit.
  real(c_double), parameter :: BOXPACK_INFINITY = transfer(int(z'7FF0000000000000', c_int64_t), 0.0_c_double)
  ! C's NAN, which leaves an axis of a fixed box free.
  real(c_double), parameter :: BOXPACK_NAN = transfer(int(z'7FF8000000000000', c_int64_t), 0.0_c_double)

#ifndef BOXPACK_NO_MPI
  ! The MPI standard's own definition. Two BIND(C) types of one name and form are the same type,
  ! so this is mpi_f08's communicator, whether or not the MPI has that module.
  type, bind(C) :: MPI_Comm
    integer(c_int) :: MPI_VAL
  end type
#endif

contains

  function from_c_string(string) result(text)
    type(c_ptr), intent(in) :: string
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    interface
      integer(c_size_t) function strlen(string) bind(C)
        import
        type(c_ptr), value :: string
      end function
    end interface
    call c_f_pointer(string, letters, [strlen(string)])
    allocate (character(size(letters)) :: text)
    text = transfer(letters, text)
  end function

#ifndef BOXPACK_NO_MPI
  ! Never called. It makes the program link its own MPI's C library directly, and so load it before the one that
  ! boxpack needs. If the two differ, MPI_Init would otherwise mix them and crash before boxpack can say so.
  integer(c_int) function link_the_programs_mpi(flag)
    integer(c_int), intent(out) :: flag
    interface
      integer(c_int) function c_mpi_initialized(flag) bind(C, name="PMPI_Initialized")
        import
        integer(c_int), intent(out) :: flag
      end function
    end interface
    link_the_programs_mpi = c_mpi_initialized(flag)
  end function
#endif

end module
