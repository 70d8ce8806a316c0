! Packing runs.
module boxpack_part_solve
  use boxpack_part_c
  use boxpack_part_errors
  use boxpack_part_options, only: boxpack_options
  use boxpack_part_problem, only: boxpack_problem
  use boxpack_part_result, only: boxpack_result
  implicit none
  private
  public :: boxpack_solve_local

#ifndef BOXPACK_NO_MPI
  ! Collective. Rank 0's problem and options count; the other ranks need not have created theirs.
  public :: boxpack_solve
  interface boxpack_solve
    module procedure solve_on_integer, solve_on_long_integer, solve_on_f08
  end interface
#endif

contains

  ! Options that were never created mean the defaults.
  recursive subroutine boxpack_solve_local(problem, options, result, stat)
    type(boxpack_problem), intent(in) :: problem
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call finish(c_solve_local(problem%handle, options%handle, result%handle), stat)
  end subroutine

#ifndef BOXPACK_NO_MPI
  recursive subroutine solve_on_integer(comm, problem, options, result, stat)
    integer(c_int), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call finish(c_solve_f(comm, problem%handle, options%handle, result%handle), stat)
  end subroutine

  ! The handles of mpif.h, in a program whose default integer has 8 bytes.
  recursive subroutine solve_on_long_integer(comm, problem, options, result, stat)
    integer(c_int64_t), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call solve_on_integer(int(comm, c_int), problem, options, result, stat)
  end subroutine

  recursive subroutine solve_on_f08(comm, problem, options, result, stat)
    type(MPI_Comm), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call solve_on_integer(comm%MPI_VAL, problem, options, result, stat)
  end subroutine
#endif

end module
