! Bounds, constraints and limits for boxpack_minimize.
module boxpack_part_conditions
  use boxpack_part_c, c_conditions => boxpack_conditions
  use boxpack_part_errors
  implicit none
  private
  public :: boxpack_constraints, to_c_conditions, misfit_bounds

  abstract interface
    ! Writes the values of all constraints at `x` to `c`, and the subgradient of constraint k to g(:, k), which is zero
    ! on entry. A non-zero value stops the run.
    integer function boxpack_constraints(x, c, g)
      import
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: c(:)
      real(c_double), intent(inout) :: g(:, :)
    end function
  end interface

  ! What a minimisation must keep, and what it may spend. boxpack.h tells each field.
  type, public :: boxpack_conditions
    real(c_double), allocatable :: lower(:), upper(:)
    procedure(boxpack_constraints), pointer, nopass :: constraints => null()
    integer :: inequalities = 0, equalities = 0
    real(c_double) :: tolerance = 1e-6_c_double
    integer(c_int64_t) :: max_calls = huge(0_c_int64_t)
    real(c_double) :: time_limit = BOXPACK_INFINITY
    logical :: differences = .false., constraint_differences = .false.
  end type

contains

  ! `own` points into `conditions`, and `callback` stands for their constraints. To refuse bounds of a wrong length now
  ! would leave the other ranks waiting, so they make the call fail on them all.
  recursive subroutine to_c_conditions(conditions, n, callback, own)
    type(boxpack_conditions), intent(in), target :: conditions
    integer, intent(in) :: n
    type(c_funptr), intent(in) :: callback
    type(c_conditions), allocatable, intent(out) :: own
    allocate (own)
    call finish(c_conditions_init(own, c_sizeof(own)))
    if (any(lengths(conditions, n) /= n) .or. n == 0) then
      own%inequalities = -1
      return
    end if
    if (allocated(conditions%lower)) own%lower = c_loc(conditions%lower)
    if (allocated(conditions%upper)) own%upper = c_loc(conditions%upper)
    if (associated(conditions%constraints)) own%constraints = callback
    own%inequalities = int(conditions%inequalities, c_int)
    own%equalities = int(conditions%equalities, c_int)
    own%tolerance = conditions%tolerance
    own%max_calls = conditions%max_calls
    own%time_limit = conditions%time_limit
    own%differences = merge(1_c_int, 0_c_int, conditions%differences)
    own%constraint_differences = merge(1_c_int, 0_c_int, conditions%constraint_differences)
  end subroutine

  ! Refuses bounds of a wrong length, after the call.
  logical function misfit_bounds(conditions, n, stat)
    type(boxpack_conditions), intent(in), optional :: conditions
    integer, intent(in) :: n
    integer, intent(out), optional :: stat
    integer :: given(2)
    given = n
    if (present(conditions)) given = lengths(conditions, n)
    misfit_bounds = misshapen("lower", given(1:1), [n], "that of x", stat)
    if (.not. misfit_bounds) misfit_bounds = misshapen("upper", given(2:2), [n], "that of x", stat)
  end function

  pure function lengths(conditions, n)
    type(boxpack_conditions), intent(in) :: conditions
    integer, intent(in) :: n
    integer :: lengths(2)
    lengths = n
    if (allocated(conditions%lower)) lengths(1) = size(conditions%lower)
    if (allocated(conditions%upper)) lengths(2) = size(conditions%upper)
  end function

end module
