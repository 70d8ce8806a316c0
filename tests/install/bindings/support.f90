module support
  use, intrinsic :: iso_fortran_env, only: int64
  use boxpack
  implicit none
  ! Every checked call puts its code here.
  integer :: stat
  integer(int64) :: sum_of_starts = 0

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  subroutine check_close(values, expected, what)
    double precision, intent(in) :: values(:), expected(:)
    character(*), intent(in) :: what
    call check(all(abs(values - expected) < 1d-5), what)
  end subroutine

  subroutine refused(text)
    character(*), intent(in) :: text
    character(:), allocatable :: message
    message = boxpack_last_error()
    call check(stat == BOXPACK_ERROR_ARGUMENT .and. index(message, text) > 0, "'"//text//"' is not in: "//message)
    stat = BOXPACK_OK
  end subroutine

  function starts_by_paper(starts) result(options)
    integer, intent(in) :: starts
    type(boxpack_options) :: options
    call boxpack_options_create(options)
    call boxpack_options_set_method(options, BOXPACK_METHOD_PAPER)
    call boxpack_options_set_max_starts(options, starts)
  end function

  ! The least value is 0, at (1, 2).
  recursive integer function cone(x, f, g)
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: f, g(:)
    g = sign([1d0, 3d0], x - [1, 2])
    f = sum(g*(x - [1, 2]))
    cone = 0
  end function

  ! x(2) <= 1.25 and x(1) + x(2) = 2.
  recursive integer function on_a_line(x, c, g)
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: c(:)
    double precision, intent(inout) :: g(:, :)
    c = [x(2) - 1.25d0, sum(x) - 2]
    g(2, 1) = 1
    g(:, 2) = 1
    on_a_line = 0
  end function

  integer function cone_that_stops(x, f, g)
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: f, g(:)
    cone_that_stops = cone(x, f, g) + 1
  end function

  integer function inertia(centers, sizes, f, g)
    double precision, intent(in) :: centers(:, :), sizes(:, :)
    double precision, intent(out) :: f, g(:, :)
    f = sum(centers**2)
    g = 2*centers
    inertia = merge(0, 1, all(shape(sizes) == [1, 2]))
  end function

  integer function at_the_optimum(start, seed, x)
    integer(int64), intent(in) :: start, seed
    double precision, intent(inout) :: x(:)
    sum_of_starts = sum_of_starts + start
    at_the_optimum = merge(0, 1, seed >= 0 .and. all(x >= 0 .and. x <= 1))
    x = [1, 2]
  end function

  integer function to_the_optimum(seed, x)
    integer(int64), intent(in) :: seed
    double precision, intent(inout) :: x(:)
    to_the_optimum = merge(0, 1, seed >= 0 .and. all(abs(x - [1, 2]) < 1d-4))
    x = [1, 2]
  end function

  integer function add_start(start, x, report)
    integer(int64), intent(in) :: start
    double precision, intent(in) :: x(:)
    type(boxpack_ralg_report), intent(in) :: report
    sum_of_starts = sum_of_starts + start
    add_start = merge(0, 1, size(x) == 2 .and. report%f < 1d-4)
  end function

  integer function until_iteration_3(x, report)
    double precision, intent(in) :: x(:)
    type(boxpack_ralg_report), intent(in) :: report
    until_iteration_3 = merge(1, 0, size(x) == 2 .and. report%itn == 3)
  end function

  integer function until_a_packing(best)
    type(boxpack_result), intent(in) :: best
    until_a_packing = merge(1, 0, boxpack_result_status(best) == BOXPACK_STATUS_FEASIBLE)
  end function

  integer function until_a_point(x, report)
    double precision, intent(in) :: x(:)
    type(boxpack_multistart_report), intent(in) :: report
    until_a_point = merge(1, 0, size(x) == 2 .and. report%f < 1d-5)
  end function

end module
