! The layout of least cost under the caller's own function.
module boxpack_part_arrange
  use boxpack_part_c
  use boxpack_part_errors
  use boxpack_part_options, only: boxpack_options
  use boxpack_part_problem, only: boxpack_problem
  use boxpack_part_result, only: boxpack_result
  implicit none
  private
  public :: boxpack_cost, boxpack_arrange_local, boxpack_constrained_cost, boxpack_arrange_constrained_local

  abstract interface
    ! Writes the cost of boxes with these centres and turned sizes to `f`, and a subgradient in the centres to all of
    ! `g`. The arrays have the shape (dim, count). A non-zero value stops the run.
    integer function boxpack_cost(centers, sizes, f, g)
      import
      real(c_double), intent(in) :: centers(:, :), sizes(:, :)
      real(c_double), intent(out) :: f, g(:, :)
    end function

    ! The same with the turns of boxpack_result_turns, and with constraints c(k) <= 0, whose subgradients are
    ! cg(:, :, k). Both `g` and `cg` are zero on entry.
    integer function boxpack_constrained_cost(centers, sizes, turns, f, g, c, cg)
      import
      real(c_double), intent(in) :: centers(:, :), sizes(:, :)
      integer(c_int), intent(in) :: turns(:, :)
      real(c_double), intent(out) :: f, c(:)
      real(c_double), intent(inout) :: g(:, :), cg(:, :, :)
    end function
  end interface

  type :: callback
    procedure(boxpack_cost), pointer, nopass :: cost => null()
    procedure(boxpack_constrained_cost), pointer, nopass :: constrained => null()
  end type

#ifndef BOXPACK_NO_MPI
  ! Collective: the local form's arguments after a communicator. Every rank passes its own cost.
  ! Rank 0's problem and options count; the other ranks need not have created theirs.
  public :: boxpack_arrange, boxpack_arrange_constrained
  interface boxpack_arrange
    module procedure arrange_on_integer, arrange_on_long_integer, arrange_on_f08
  end interface
  interface boxpack_arrange_constrained
    module procedure constrained_on_integer, constrained_on_long_integer, constrained_on_f08
  end interface
#endif

contains

  ! The problem has the objective BOXPACK_OBJECTIVE_COST. After a failure of the cost, `result` is the best so far.
  recursive subroutine boxpack_arrange_local(problem, cost, options, result, stat)
    type(boxpack_problem), intent(in) :: problem
    procedure(boxpack_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    type(callback), target :: user
    user%cost => cost
    call finish(c_arrange_local(problem%handle, c_funloc(call_cost), c_loc(user), options%handle, result%handle), stat)
  end subroutine

  ! The same for a cost that sees the turns and has `m` constraints, or none. Every result keeps them.
  recursive subroutine boxpack_arrange_constrained_local(problem, m, cost, options, result, stat)
    type(boxpack_problem), intent(in) :: problem
    integer, intent(in) :: m
    procedure(boxpack_constrained_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    type(callback), target :: user
    user%constrained => cost
    call finish(c_arrange_constrained_local(problem%handle, int(m, c_int), c_funloc(call_constrained), c_loc(user), &
                                            options%handle, result%handle), stat)
  end subroutine

#ifndef BOXPACK_NO_MPI
  recursive subroutine arrange_on_integer(comm, problem, cost, options, result, stat)
    integer(c_int), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    procedure(boxpack_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    type(callback), target :: user
    user%cost => cost
    call finish(c_arrange_f(comm, problem%handle, c_funloc(call_cost), c_loc(user), options%handle, result%handle), &
                stat)
  end subroutine

  ! The handles of mpif.h, in a program whose default integer has 8 bytes.
  recursive subroutine arrange_on_long_integer(comm, problem, cost, options, result, stat)
    integer(c_int64_t), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    procedure(boxpack_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call arrange_on_integer(int(comm, c_int), problem, cost, options, result, stat)
  end subroutine

  recursive subroutine arrange_on_f08(comm, problem, cost, options, result, stat)
    type(MPI_Comm), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    procedure(boxpack_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call arrange_on_integer(comm%MPI_VAL, problem, cost, options, result, stat)
  end subroutine

  recursive subroutine constrained_on_integer(comm, problem, m, cost, options, result, stat)
    integer(c_int), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    integer, intent(in) :: m
    procedure(boxpack_constrained_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    type(callback), target :: user
    user%constrained => cost
    call finish(c_arrange_constrained_f(comm, problem%handle, int(m, c_int), c_funloc(call_constrained), c_loc(user), &
                                        options%handle, result%handle), stat)
  end subroutine

  recursive subroutine constrained_on_long_integer(comm, problem, m, cost, options, result, stat)
    integer(c_int64_t), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    integer, intent(in) :: m
    procedure(boxpack_constrained_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call constrained_on_integer(int(comm, c_int), problem, m, cost, options, result, stat)
  end subroutine

  recursive subroutine constrained_on_f08(comm, problem, m, cost, options, result, stat)
    type(MPI_Comm), intent(in) :: comm
    type(boxpack_problem), intent(in) :: problem
    integer, intent(in) :: m
    procedure(boxpack_constrained_cost) :: cost
    type(boxpack_options), intent(in) :: options
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call constrained_on_integer(comm%MPI_VAL, problem, m, cost, options, result, stat)
  end subroutine
#endif

  recursive integer(c_int) function call_cost(dim, count, centers, sizes, f, g, address) bind(C, name="")
    integer(c_int), value :: dim, count
    real(c_double), intent(in) :: centers(dim, count), sizes(dim, count)
    real(c_double), intent(out) :: f, g(dim, count)
    type(c_ptr), value :: address
    type(callback), pointer :: user
    call c_f_pointer(address, user)
    call_cost = merge(0_c_int, 1_c_int, user%cost(centers, sizes, f, g) == 0)
  end function

  recursive integer(c_int) function call_constrained(dim, count, centers, sizes, turns, f, g, m, c, cg, address) &
      bind(C, name="")
    integer(c_int), value :: dim, count, m
    real(c_double), intent(in) :: centers(dim, count), sizes(dim, count)
    integer(c_int), intent(in) :: turns(dim, count)
    real(c_double), intent(out) :: f, c(m)
    real(c_double), intent(inout) :: g(dim, count), cg(dim, count, m)
    type(c_ptr), value :: address
    type(callback), pointer :: user
    call c_f_pointer(address, user)
    call_constrained = merge(0_c_int, 1_c_int, user%constrained(centers, sizes, turns, f, g, c, cg) == 0)
  end function

end module
