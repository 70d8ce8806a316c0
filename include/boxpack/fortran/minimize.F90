! The r-algorithm on the caller's own function, from one start or from many.
module boxpack_part_minimize
  use boxpack_part_c
  use boxpack_part_errors
  use boxpack_part_options, only: boxpack_options
  implicit none
  private
  public :: boxpack_calcfg, boxpack_generator, boxpack_ralg_params_init, boxpack_ralg, boxpack_multistart_local
  public :: boxpack_ralg_progress, boxpack_minimize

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

  ! Minimises from `x` with no tuning, and leaves the best point there. `progress` without `params` stands for the
  ! parameters of boxpack_ralg_params_init.
  recursive subroutine boxpack_minimize(x, calcfg, params, report, stat, progress)
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    type(boxpack_ralg_params), intent(in), optional :: params
    type(boxpack_ralg_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    procedure(boxpack_ralg_progress), optional :: progress
    call descend(.true., x, calcfg, params, report, stat, progress)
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

  recursive subroutine descend(adapts, x, calcfg, params, report, stat, progress)
    logical, intent(in) :: adapts
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    type(boxpack_ralg_params), intent(in), optional :: params
    type(boxpack_ralg_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    procedure(boxpack_ralg_progress), optional :: progress
    ! Unallocated, it is an absent argument.
    type(boxpack_ralg_params), allocatable :: own
    type(callbacks), target :: user
    user%calcfg => calcfg
    if (present(params)) own = params
    if (present(progress)) then
      if (.not. present(params)) then
        allocate (own)
        call boxpack_ralg_params_init(own)
      end if
      user%progress => progress
      own%progress = c_funloc(call_ralg_progress)
    end if
    if (present(report)) call finish(c_ralg_report_init(report, c_sizeof(report)))
    if (adapts) then
      call finish(c_minimize(size(x, kind=c_int), x, c_funloc(call_calcfg), c_loc(user), own, report), stat)
    else
      call finish(c_ralg(size(x, kind=c_int), x, c_funloc(call_calcfg), c_loc(user), own, report), stat)
    end if
  end subroutine

  ! Minimises from many starts, which come from the bounds, the generator or both, and leaves the best point in `x`.
  recursive subroutine boxpack_multistart_local(x, calcfg, lower, upper, generator, options, report, stat)
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    call multistart([integer(c_int) ::], x, calcfg, lower, upper, generator, options, report, stat)
  end subroutine

#ifndef BOXPACK_NO_MPI
  recursive subroutine multistart_on_integer(comm, x, calcfg, lower, upper, generator, options, report, stat)
    integer(c_int), intent(in) :: comm
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    call multistart([comm], x, calcfg, lower, upper, generator, options, report, stat)
  end subroutine

  ! The handles of mpif.h, in a program whose default integer has 8 bytes.
  recursive subroutine multistart_on_long_integer(comm, x, calcfg, lower, upper, generator, options, report, stat)
    integer(c_int64_t), intent(in) :: comm
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    call multistart_on_integer(int(comm, c_int), x, calcfg, lower, upper, generator, options, report, stat)
  end subroutine

  recursive subroutine multistart_on_f08(comm, x, calcfg, lower, upper, generator, options, report, stat)
    type(MPI_Comm), intent(in) :: comm
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    call multistart([comm%MPI_VAL], x, calcfg, lower, upper, generator, options, report, stat)
  end subroutine
#endif

  ! `comm` holds one communicator, or none for a local run.
  recursive subroutine multistart(comm, x, calcfg, lower, upper, generator, options, report, stat)
    integer(c_int), intent(in) :: comm(:)
    real(c_double), intent(inout) :: x(:)
    procedure(boxpack_calcfg) :: calcfg
    real(c_double), intent(in), optional :: lower(:), upper(:)
    procedure(boxpack_generator), optional :: generator
    type(boxpack_options), intent(in), optional :: options
    type(boxpack_multistart_report), intent(out), optional :: report
    integer, intent(out), optional :: stat
    ! Unallocated, each is an absent argument.
    real(c_double), allocatable :: lows(:), highs(:)
    type(callbacks), target :: user
    type(c_ptr) :: settings
    type(c_funptr) :: generate
    integer(c_int) :: n, code
    integer :: lengths(2)

    n = size(x, kind=c_int)
    lengths = n
    if (present(lower)) lengths(1) = size(lower)
    if (present(upper)) lengths(2) = size(upper)
    if (any(lengths /= n)) then
      ! To return now would leave the other ranks waiting. A lone bound makes the call fail on them all.
      allocate (highs(max(size(x), 1)), source=0.0_c_double)
    else
      if (present(lower)) lows = lower
      if (present(upper)) highs = upper
    end if

    user%calcfg => calcfg
    generate = c_null_funptr
    if (present(generator)) then
      user%generator => generator
      generate = c_funloc(call_generator)
    end if
    settings = c_null_ptr
    if (present(options)) settings = options%handle
    if (present(report)) call finish(c_multistart_report_init(report, c_sizeof(report)))

    code = BOXPACK_ERROR_MPI
    if (size(comm) == 0) then
      code = c_multistart_local(n, x, lows, highs, c_funloc(call_calcfg), generate, c_loc(user), settings, report)
#ifndef BOXPACK_NO_MPI
    else
      code = c_multistart_f(comm(1), n, x, lows, highs, c_funloc(call_calcfg), generate, c_loc(user), settings, report)
#endif
    end if
    if (code == BOXPACK_ERROR_ARGUMENT) then
      if (misshapen("lower", lengths(1:1), shape(x), "that of x", stat)) return
      if (misshapen("upper", lengths(2:2), shape(x), "that of x", stat)) return
    end if
    call finish(code, stat)
  end subroutine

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
