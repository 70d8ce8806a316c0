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
    integer :: boxes
    boxes = boxpack_problem_count(problem)
    if (boxes > 0 .and. (i == j .or. min(i, j) < 1 .or. max(i, j) > boxes)) then
      call refuse("the pair is ("//decimal([i, j])//"); it needs two different boxes from 1 to "// &
                  decimal([boxes]), stat)
    else
      call finish(c_problem_set_pair_gap(problem%handle, int(i - 1, c_int), int(j - 1, c_int), gap), stat)
    end if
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

  ! `sizes` is as turned, and may be absent if no box is. If report%valid is 0, boxpack_last_error() names the fault.
  subroutine boxpack_verify(problem, sides, centers, report, sizes, stat)
    type(boxpack_problem), intent(in) :: problem
    real(c_double), intent(in) :: sides(:), centers(:, :)
    type(boxpack_verify_report), intent(out), target :: report
    real(c_double), intent(in), optional :: sizes(:, :)
    integer, intent(out), optional :: stat
    integer :: needed(2)
    call finish(c_verify_report_init(c_loc(report), c_sizeof(report)))
    needed = [boxpack_problem_dim(problem), boxpack_problem_count(problem)]
    if (not_per_axis(problem, "sides", sides, stat)) return
    if (misshapen("centers", shape(centers), needed, "which is (dim, count)", stat)) return
    if (present(sizes)) then
      if (misshapen("sizes", shape(sizes), needed, "which is (dim, count)", stat)) return
    end if
    call finish(c_verify(problem%handle, sides, centers, sizes, report), stat)
    if (report%valid == 0) call forget_refusal()
  end subroutine

end module
