! The problem, and the check of a packing against it.
module boxpack_part_problem
  use boxpack_part_c
  use boxpack_part_errors
  implicit none
  private
  public :: boxpack_problem_create, boxpack_problem_free, boxpack_problem_dim, boxpack_problem_count
  public :: boxpack_problem_set_weights, boxpack_problem_set_balance, boxpack_problem_set_gap
  public :: boxpack_problem_set_pair_gap, boxpack_problem_set_gap_matrix, boxpack_problem_set_wall_gaps
  public :: boxpack_problem_set_side_limits, boxpack_problem_set_turns, boxpack_verify
  public :: boxpack_problem_set_balance_target, boxpack_problem_set_axis_gaps, boxpack_problem_set_axis_wall_gaps
  public :: boxpack_problem_set_vertical, boxpack_problem_set_objective, boxpack_problem_add_container
  public :: boxpack_problem_set_payload, boxpack_problem_add_keep_out, boxpack_problem_set_values
  public :: boxpack_problem_add_link, boxpack_problem_set_support, boxpack_problem_set_max_loads
  public :: boxpack_problem_set_stops, boxpack_problem_set_fixed

  ! An assignment copies the handle, not the problem: free one of the copies.
  type, public :: boxpack_problem
    type(c_ptr) :: handle = c_null_ptr
  end type

contains

  ! sizes(dim, count)
  subroutine boxpack_problem_create(sizes, problem, stat)
    real(c_double), intent(in) :: sizes(:, :)
    type(boxpack_problem), intent(out) :: problem
    integer, intent(out), optional :: stat
    call finish(c_problem_create(size(sizes, 1, c_int), size(sizes, 2, c_int), sizes, problem%handle), stat)
  end subroutine

  subroutine boxpack_problem_free(problem)
    type(boxpack_problem), intent(inout) :: problem
    call c_problem_free(problem%handle)
    problem%handle = c_null_ptr
  end subroutine

  pure integer function boxpack_problem_dim(problem)
    type(boxpack_problem), intent(in) :: problem
    boxpack_problem_dim = c_problem_dim(problem%handle)
  end function

  pure integer function boxpack_problem_count(problem)
    type(boxpack_problem), intent(in) :: problem
    boxpack_problem_count = c_problem_count(problem%handle)
  end function

  logical function not_per_box(problem, name, given, stat)
    type(boxpack_problem), intent(in) :: problem
    character(*), intent(in) :: name
    integer, intent(in) :: given(1)
    integer, intent(out), optional :: stat
    not_per_box = misshapen(name, given, [boxpack_problem_count(problem)], "one for each box", stat)
  end function

  logical function not_per_axis(problem, name, values, stat)
    type(boxpack_problem), intent(in) :: problem
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: values(:)
    integer, intent(out), optional :: stat
    not_per_axis = .false.
    if (.not. present(values)) return
    not_per_axis = misshapen(name, shape(values), [boxpack_problem_dim(problem)], "one for each axis", stat)
  end function

  logical function not_per_edge(problem, name, given, stat)
    type(boxpack_problem), intent(in) :: problem
    character(*), intent(in) :: name
    integer, intent(in) :: given(2)
    integer, intent(out), optional :: stat
    not_per_edge = misshapen(name, given, [boxpack_problem_dim(problem), boxpack_problem_count(problem)], &
                             "which is (dim, count)", stat)
  end function

  logical function not_a_pair(problem, i, j, stat)
    type(boxpack_problem), intent(in) :: problem
    integer, intent(in) :: i, j
    integer, intent(out), optional :: stat
    integer :: boxes
    boxes = boxpack_problem_count(problem)
    not_a_pair = boxes > 0 .and. (i == j .or. min(i, j) < 1 .or. max(i, j) > boxes)
    if (.not. not_a_pair) return
    call refuse("the pair is ("//decimal([i, j])//"); it needs two different boxes from 1 to "//decimal([boxes]), stat)
  end function

  subroutine boxpack_problem_set_weights(problem, weights, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: weights(:)
    integer, intent(out), optional :: stat
    if (not_per_box(problem, "weights", shape(weights), stat)) return
    call finish(c_problem_set_weights(problem%handle, weights), stat)
  end subroutine

  ! BOXPACK_INFINITY frees an axis.
  subroutine boxpack_problem_set_balance(problem, tolerance, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: tolerance(:)
    integer, intent(out), optional :: stat
    if (not_per_axis(problem, "tolerance", tolerance, stat)) return
    call finish(c_problem_set_balance(problem%handle, tolerance), stat)
  end subroutine

  subroutine boxpack_problem_set_gap(problem, gap, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: gap
    integer, intent(out), optional :: stat
    call finish(c_problem_set_gap(problem%handle, gap), stat)
  end subroutine

  ! i and j count from 1.
  subroutine boxpack_problem_set_pair_gap(problem, i, j, gap, stat)
    type(boxpack_problem), intent(inout) :: problem
    integer, intent(in) :: i, j
    real(c_double), intent(in) :: gap
    integer, intent(out), optional :: stat
    if (not_a_pair(problem, i, j, stat)) return
    call finish(c_problem_set_pair_gap(problem%handle, from_zero(i), from_zero(j), gap), stat)
  end subroutine

  subroutine boxpack_problem_set_gap_matrix(problem, gaps, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: gaps(:, :)
    integer, intent(out), optional :: stat
    if (misshapen("gaps", shape(gaps), [1, 1]*boxpack_problem_count(problem), "which is (count, count)", stat)) return
    call finish(c_problem_set_gap_matrix(problem%handle, gaps), stat)
  end subroutine

  subroutine boxpack_problem_set_wall_gaps(problem, gaps, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: gaps(:)
    integer, intent(out), optional :: stat
    if (not_per_box(problem, "gaps", shape(gaps), stat)) return
    call finish(c_problem_set_wall_gaps(problem%handle, gaps), stat)
  end subroutine

  ! An absent array leaves that end free on every axis.
  subroutine boxpack_problem_set_side_limits(problem, min_sides, max_sides, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in), optional :: min_sides(:), max_sides(:)
    integer, intent(out), optional :: stat
    if (not_per_axis(problem, "min_sides", min_sides, stat)) return
    if (not_per_axis(problem, "max_sides", max_sides, stat)) return
    call finish(c_problem_set_side_limits(problem%handle, min_sides, max_sides), stat)
  end subroutine

  subroutine boxpack_problem_set_turns(problem, turns, stat)
    type(boxpack_problem), intent(inout) :: problem
    integer(c_int), intent(in) :: turns(:)
    integer, intent(out), optional :: stat
    if (not_per_box(problem, "turns", shape(turns), stat)) return
    call finish(c_problem_set_turns(problem%handle, turns), stat)
  end subroutine

  subroutine boxpack_problem_set_vertical(problem, vertical, stat)
    type(boxpack_problem), intent(inout) :: problem
    logical, intent(in) :: vertical(:, :)
    integer, intent(out), optional :: stat
    if (not_per_edge(problem, "vertical", shape(vertical), stat)) return
    call finish(c_problem_set_vertical(problem%handle, merge(1_c_int, 0_c_int, vertical)), stat)
  end subroutine

  subroutine boxpack_problem_set_balance_target(problem, target, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: target(:)
    integer, intent(out), optional :: stat
    if (not_per_axis(problem, "target", target, stat)) return
    call finish(c_problem_set_balance_target(problem%handle, target), stat)
  end subroutine

  subroutine boxpack_problem_set_axis_gaps(problem, gaps, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: gaps(:)
    integer, intent(out), optional :: stat
    if (not_per_axis(problem, "gaps", gaps, stat)) return
    call finish(c_problem_set_axis_gaps(problem%handle, gaps), stat)
  end subroutine

  subroutine boxpack_problem_set_axis_wall_gaps(problem, gaps, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: gaps(:, :)
    integer, intent(out), optional :: stat
    if (not_per_edge(problem, "gaps", shape(gaps), stat)) return
    call finish(c_problem_set_axis_wall_gaps(problem%handle, gaps), stat)
  end subroutine

  subroutine boxpack_problem_set_objective(problem, objective, stat)
    type(boxpack_problem), intent(inout) :: problem
    integer(c_int), intent(in) :: objective
    integer, intent(out), optional :: stat
    call finish(c_problem_set_objective(problem%handle, objective), stat)
  end subroutine

  ! `count` may be BOXPACK_UNLIMITED. The types are numbered from 1, in the order of these calls.
  subroutine boxpack_problem_add_container(problem, sides, count, cost, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: sides(:), cost
    integer(c_int), intent(in) :: count
    integer, intent(out), optional :: stat
    if (not_per_axis(problem, "sides", sides, stat)) return
    call finish(c_problem_add_container(problem%handle, sides, count, cost), stat)
  end subroutine

  ! `container` is a listed type's number, or BOXPACK_FREE_CONTAINER.
  subroutine boxpack_problem_set_payload(problem, container, payload, stat)
    type(boxpack_problem), intent(inout) :: problem
    integer, intent(in) :: container
    real(c_double), intent(in) :: payload
    integer, intent(out), optional :: stat
    if (misnumbered("container", [container], "BOXPACK_FREE_CONTAINER", stat)) return
    call finish(c_problem_set_payload(problem%handle, from_zero(container), payload), stat)
  end subroutine

  subroutine boxpack_problem_add_keep_out(problem, container, at, size, stat)
    type(boxpack_problem), intent(inout) :: problem
    integer, intent(in) :: container
    real(c_double), intent(in) :: at(:), size(:)
    integer, intent(out), optional :: stat
    if (misnumbered("container", [container], "BOXPACK_FREE_CONTAINER", stat)) return
    if (not_per_axis(problem, "at", at, stat)) return
    if (not_per_axis(problem, "size", size, stat)) return
    call finish(c_problem_add_keep_out(problem%handle, from_zero(container), at, size), stat)
  end subroutine

  subroutine boxpack_problem_set_values(problem, values, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    if (not_per_box(problem, "values", shape(values), stat)) return
    call finish(c_problem_set_values(problem%handle, values), stat)
  end subroutine

  ! i and j count from 1.
  subroutine boxpack_problem_add_link(problem, i, j, weight, stat)
    type(boxpack_problem), intent(inout) :: problem
    integer, intent(in) :: i, j
    real(c_double), intent(in) :: weight
    integer, intent(out), optional :: stat
    if (not_a_pair(problem, i, j, stat)) return
    call finish(c_problem_add_link(problem%handle, from_zero(i), from_zero(j), weight), stat)
  end subroutine

  subroutine boxpack_problem_set_support(problem, share, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: share
    integer, intent(out), optional :: stat
    call finish(c_problem_set_support(problem%handle, share), stat)
  end subroutine

  subroutine boxpack_problem_set_max_loads(problem, loads, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: loads(:)
    integer, intent(out), optional :: stat
    if (not_per_box(problem, "loads", shape(loads), stat)) return
    call finish(c_problem_set_max_loads(problem%handle, loads), stat)
  end subroutine

  subroutine boxpack_problem_set_stops(problem, stops, stat)
    type(boxpack_problem), intent(inout) :: problem
    integer(c_int), intent(in) :: stops(:)
    integer, intent(out), optional :: stat
    if (not_per_box(problem, "stops", shape(stops), stat)) return
    call finish(c_problem_set_stops(problem%handle, stops), stat)
  end subroutine

  ! BOXPACK_NAN leaves an axis free.
  subroutine boxpack_problem_set_fixed(problem, at, stat)
    type(boxpack_problem), intent(inout) :: problem
    real(c_double), intent(in) :: at(:, :)
    integer, intent(out), optional :: stat
    if (not_per_edge(problem, "at", shape(at), stat)) return
    call finish(c_problem_set_fixed(problem%handle, at), stat)
  end subroutine

  ! `sizes` is as turned, and may be absent if no box is. If report%valid is 0, boxpack_last_error() names the fault.
  subroutine boxpack_verify(problem, sides, centers, report, sizes, stat)
    type(boxpack_problem), intent(in) :: problem
    real(c_double), intent(in) :: sides(:), centers(:, :)
    type(boxpack_verify_report), intent(out) :: report
    real(c_double), intent(in), optional :: sizes(:, :)
    integer, intent(out), optional :: stat
    call finish(c_verify_report_init(report, c_sizeof(report)))
    if (not_per_axis(problem, "sides", sides, stat)) return
    if (not_per_edge(problem, "centers", shape(centers), stat)) return
    if (present(sizes)) then
      if (not_per_edge(problem, "sizes", shape(sizes), stat)) return
    end if
    call finish(c_verify(problem%handle, sides, centers, sizes, report), stat)
    if (report%valid == 0) call forget_refusal()
  end subroutine

end module
