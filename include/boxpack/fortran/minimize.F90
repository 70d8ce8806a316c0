! The r-algorithm on the caller's own function, from one start or from many.
module boxpack_part_minimize
  use boxpack_part_c, c_conditions => boxpack_conditions
  use boxpack_part_conditions
  use boxpack_part_errors
  use boxpack_part_options, only: boxpack_options
  implicit none
  private
  public :: boxpack_calcfg, boxpack_generator, boxpack_ralg_params_init, boxpack_ralg, boxpack_multistart_local
  public :: boxpack_ralg_progress, boxpack_minimize, boxpack_minimize_params_init, boxpack_check_subgradient

  ! A non-zero value of any of them stops the run.
  abstract interface
    ! Writes the value at `x` to `f`, and a subgradient to all of `g`.
    integer function boxpack_calcfg(x, f, g)
      import
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: f, g(:)
    end function
    ! Changes `x`, which comes uniform between the bounds or in [0, 1], into the point of a start, counted from 0.
    integer function boxpack_generator(start, seed, x)
      import
      integer(c_int64_t), intent(in) :: start, seed
      real(c_double), intent(inout) :: x(:)
    end function
    ! Sees the best point after each iteration.
    integer function boxpack_ralg_progress(x, report)
      import
      real(c_double), intent(in) :: x(:)
      type(boxpack_ralg_report), intent(in) :: report
    end function
  end interface

  type :: callbacks
    procedure(boxpack_calcfg), pointer, nopass :: calcfg => null()
    procedure(boxpack_generator), pointer, nopass :: generator => null()
    procedure(boxpack_ralg_progress), pointer, nopass :: progress => null()
    procedure(boxpack_constraints), pointer, nopass :: constraints => null()
  end type

#ifndef BOXPACK_NO_MPI
  ! Collective: boxpack_multistart_local's arguments after a communicator.
  public :: boxpack_multistart
  interface boxpack_multistart
    module procedure multistart_on_integer, multistart_on_long_integer, multistart_on_f08
  end interface
#endif

contains

  subroutine boxpack_ralg_params_init(params)
    type(boxpack_ralg_params), intent(out) :: params
    call finish(c_ralg_params_init(params, c_sizeof(params)))
  end subroutine

  ! The parameters that boxpack_minimize takes from the start `x` when it is given none.
  subroutine boxpack_minimize_params_init(params, x, stat)
    type(boxpack_ralg_params), intent(out) :: params
    real(c_double), intent(in) :: x(:)
    integer, intent(out), optional :: stat
    call finish(c_minimize_params_init(params, c_sizeof(params), size(x, kind=c_int), x), stat)
  end subroutine

  ! Compares the subgradients near `x` with differences. The error names the first wrong entry.
  recursive subroutine boxpack_check_subgradient(x, calcfg, conditions, stat)
    real(c_double), intent(in) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    type(boxpack_conditions), intent(in), optional, target :: conditions
    integer, intent(out), optional :: stat
    type(c_conditions), allocatable :: under
    type(callbacks), target :: user
    if (misfit_bounds(conditions, size(x), stat)) return
    call state_problem(calcfg, conditions, size(x), user, under)
    call finish(c_check_subgradient(size(x, kind=c_int), x, c_funloc(call_calcfg), c_loc(user), under), stat)
  end subroutine

  ! Without `conditions`, `under` stays unallocated, and so is an absent argument.
  recursive subroutine state_problem(calcfg, conditions, n, user, under)
    procedure(boxpack_calcfg) :: calcfg
    type(boxpack_conditions), intent(in), optional, target :: conditions
    integer, intent(in) :: n
    type(callbacks), intent(inout) :: user
    type(c_conditions), allocatable, intent(out) :: under
    type(c_funptr) :: callback
    user%calcfg => calcfg
    if (.not. present(conditions)) return
    user%constraints => conditions%constraints
    ! Passed directly, gfortran 12 would drop the function as unused.
    callback = c_funloc(call_constraints)
    call to_c_conditions(conditions, n, callback, under)
  end subroutine

  ! Minimises from `x` with no tuning, under `conditions` if they are given, and leaves the best point there.
  recursive subroutine boxpack_minimize(x, calcfg, params, report, stat, progress, conditions)
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    type(boxpack_ralg_params), intent(in), optional :: params
    type(boxpack_ralg_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    procedure(boxpack_ralg_progress), optional :: progress
    type(boxpack_conditions), intent(in), optional, target :: conditions
    call descend(.true., x, calcfg, params, report, stat, progress, conditions)
  end subroutine

  ! The same, but iterate for iterate the r-algorithm in the ralgb5 form.
  recursive subroutine boxpack_ralg(x, calcfg, params, report, stat, progress)
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    type(boxpack_ralg_params), intent(in), optional :: params
    type(boxpack_ralg_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    procedure(boxpack_ralg_progress), optional :: progress
    call descend(.false., x, calcfg, params, report, stat, progress)
  end subroutine

  recursive subroutine descend(adapts, x, calcfg, params, report, stat, progress, conditions)
    logical, intent(in) :: adapts
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    type(boxpack_ralg_params), intent(in), optional :: params
    type(boxpack_ralg_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    procedure(boxpack_ralg_progress), optional :: progress
    type(boxpack_conditions), intent(in), optional, target :: conditions
    ! Unallocated, each is an absent argument.
    type(boxpack_ralg_params), allocatable :: own
    type(c_conditions), allocatable :: under
    type(callbacks), target :: user
    integer :: ignored
    if (misfit_bounds(conditions, size(x), stat)) return
    call state_problem(calcfg, conditions, size(x), user, under)
    if (present(params)) own = params
    if (present(progress)) then
      if (.not. present(params)) then
        allocate (own)
        call boxpack_ralg_params_init(own)
        ! A fault in `x` is the run's to name.
        if (adapts) call boxpack_minimize_params_init(own, x, ignored)
      end if
      user%progress => progress
      own%progress = c_funloc(call_ralg_progress)
    end if
    if (present(report)) call finish(c_ralg_report_init(report, c_sizeof(report)))
    if (adapts) then
      call finish(c_minimize_with(size(x, kind=c_int), x, c_funloc(call_calcfg), c_loc(user), under, own, report), stat)
    else
      call finish(c_ralg(size(x, kind=c_int), x, c_funloc(call_calcfg), c_loc(user), own, report), stat)
    end if
  end subroutine

  ! Minimises from many starts, which come from the bounds, the generator or both, and leaves the best point in `x`.
  ! With `conditions`, each start is a run of boxpack_minimize. `saved` and `starts_made` go on from an earlier run.
  recursive subroutine boxpack_multistart_local(x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    type(boxpack_conditions), intent(in), optional, target :: conditions
    real(c_double), intent(in), optional :: saved(:)
    integer(c_int64_t), intent(in), optional :: starts_made
    call multistart([integer(c_int) ::], x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
  end subroutine

#ifndef BOXPACK_NO_MPI
  recursive subroutine multistart_on_integer(comm, x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
    integer(c_int), intent(in) :: comm
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    type(boxpack_conditions), intent(in), optional, target :: conditions
    real(c_double), intent(in), optional :: saved(:)
    integer(c_int64_t), intent(in), optional :: starts_made
    call multistart([comm], x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
  end subroutine

  ! The handles of mpif.h, in a program whose default integer has 8 bytes.
  recursive subroutine multistart_on_long_integer(comm, x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
    integer(c_int64_t), intent(in) :: comm
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    type(boxpack_conditions), intent(in), optional, target :: conditions
    real(c_double), intent(in), optional :: saved(:)
    integer(c_int64_t), intent(in), optional :: starts_made
    call multistart_on_integer(int(comm, c_int), x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
  end subroutine

  recursive subroutine multistart_on_f08(comm, x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
    type(MPI_Comm), intent(in) :: comm
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    type(boxpack_conditions), intent(in), optional, target :: conditions
    real(c_double), intent(in), optional :: saved(:)
    integer(c_int64_t), intent(in), optional :: starts_made
    call multistart([comm%MPI_VAL], x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
  end subroutine
#endif

  ! `comm` holds one communicator, or none for a local run.
  recursive subroutine multistart(comm, x, calcfg, lower, upper, generator, options, report, stat, &
        conditions, saved, starts_made)
    integer(c_int), intent(in) :: comm(:)
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    type(boxpack_conditions), intent(in), optional, target :: conditions
    real(c_double), intent(in), optional :: saved(:)
    integer(c_int64_t), intent(in), optional :: starts_made
    real(c_double), allocatable, target :: lows(:), highs(:), point(:)
    type(boxpack_starts) :: starts
    type(c_conditions), allocatable :: under
    type(callbacks), target :: user
    type(c_ptr) :: settings
    integer(c_int) :: n, code
    integer :: lengths(3)

    n = size(x, kind=c_int)
    call finish(c_starts_init(starts, c_sizeof(starts)))
    call lend(lower, size(x), lows, starts%lower, lengths(1))
    call lend(upper, size(x), highs, starts%upper, lengths(2))
    call lend(saved, size(x), point, starts%saved, lengths(3))
    if (present(starts_made)) starts%starts_made = starts_made
    ! To return now would leave the other ranks waiting. This makes the call fail on them all.
    if (any(lengths /= n)) starts%starts_made = -1

    call state_problem(calcfg, conditions, size(x), user, under)
    if (present(generator)) then
      user%generator => generator
      starts%generator = c_funloc(call_generator)
    end if
    settings = c_null_ptr
    if (present(options)) settings = options%handle
    if (present(report)) call finish(c_multistart_report_init(report, c_sizeof(report)))

    code = BOXPACK_ERROR_MPI
    if (size(comm) == 0) then
      code = c_multistart_local_with(n, x, c_funloc(call_calcfg), c_loc(user), starts, under, settings, report)
#ifndef BOXPACK_NO_MPI
    else
      code = c_multistart_with_f(comm(1), n, x, c_funloc(call_calcfg), c_loc(user), starts, under, settings, report)
#endif
    end if
    if (code == BOXPACK_ERROR_ARGUMENT) then
      if (misshapen("lower", lengths(1:1), shape(x), "that of x", stat)) return
      if (misshapen("upper", lengths(2:2), shape(x), "that of x", stat)) return
      if (misshapen("saved", lengths(3:3), shape(x), "that of x", stat)) return
      if (misfit_bounds(conditions, size(x), stat)) return
    end if
    call finish(code, stat)
  end subroutine

  ! Points `address` at a copy of `values`, if they are present and `n` long. Absent ones count as that long.
  recursive subroutine lend(values, n, copy, address, length)
    real(c_double), intent(in), optional :: values(:)
    integer, intent(in) :: n
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(inout) :: address
    integer, intent(out) :: length
    length = n
    if (.not. present(values)) return
    length = size(values)
    if (length /= n .or. n == 0) return
    copy = values
    address = c_loc(copy)
  end subroutine

  recursive integer(c_int) function call_constraints(n, x, m, c, g, address) bind(C, name="")
    integer(c_int), value :: n, m
    real(c_double), intent(in) :: x(n)
    real(c_double), intent(out) :: c(m)
    real(c_double), intent(inout) :: g(n, m)
    type(c_ptr), value :: address
    type(callbacks), pointer :: user
    call c_f_pointer(address, user)
    call_constraints = merge(0_c_int, 1_c_int, user%constraints(x, c, g) == 0)
  end function

  recursive integer(c_int) function call_calcfg(n, x, f, g, address) bind(C, name="")
    integer(c_int), value :: n
    real(c_double), intent(in) :: x(n)
    real(c_double), intent(out) :: f, g(n)
    type(c_ptr), value :: address
    type(callbacks), pointer :: user
    call c_f_pointer(address, user)
    call_calcfg = merge(0_c_int, 1_c_int, user%calcfg(x, f, g) == 0)
  end function

  recursive integer(c_int) function call_ralg_progress(n, x, report, address) bind(C, name="")
    integer(c_int), value :: n
    real(c_double), intent(in) :: x(n)
    type(boxpack_ralg_report), intent(in) :: report
    type(c_ptr), value :: address
    type(callbacks), pointer :: user
    call c_f_pointer(address, user)
    call_ralg_progress = merge(0_c_int, 1_c_int, user%progress(x, report) == 0)
  end function

  recursive integer(c_int) function call_generator(n, start, seed, x, address) bind(C, name="")
    integer(c_int), value :: n
    integer(c_int64_t), value :: start, seed
    real(c_double), intent(inout) :: x(n)
    type(c_ptr), value :: address
    type(callbacks), pointer :: user
    call c_f_pointer(address, user)
    call_generator = merge(0_c_int, 1_c_int, user%generator(start, seed, x) == 0)
  end function

end module
