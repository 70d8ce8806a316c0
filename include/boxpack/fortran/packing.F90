! Anyone's packing in any number of containers, to verify or to start from.
!
! It has types(n), sides(dim, n), container_of(count), centers(dim, count) and sizes(dim, count) as turned.
! Types, containers and steps count from 1. Without the turns(dim, count) of boxpack_result_turns, each box has the
! simplest turn for its size.
module boxpack_part_packing
  use boxpack_part_c
  use boxpack_part_errors
  use boxpack_part_options, only: boxpack_options
  use boxpack_part_problem, only: boxpack_problem, boxpack_problem_count, boxpack_problem_dim
  implicit none
  private
  public :: boxpack_verify_in_containers, boxpack_options_set_start_in_containers

contains

  ! Refuses arrays that are at odds with `centers`, and numbers that do not count from 1.
  logical function malformed(types, sides, container_of, centers, sizes, turns, stat)
    integer, intent(in) :: types(:), container_of(:)
    real(c_double), intent(in) :: sides(:, :), centers(:, :)
    real(c_double), intent(in), optional :: sizes(:, :)
    integer(c_int), intent(in), optional :: turns(:, :)
    integer, intent(out), optional :: stat
    malformed = .true.
    if (misshapen("sides", shape(sides), [size(centers, 1), size(types)], "which is (dim, size(types))", stat)) return
    if (misshapen("container_of", shape(container_of), [size(centers, 2)], "one for each box", stat)) return
    if (present(sizes)) then
      if (misshapen("sizes", shape(sizes), shape(centers), "that of centers", stat)) return
    end if
    if (present(turns)) then
      if (misshapen("turns", shape(turns), shape(centers), "that of centers", stat)) return
    end if
    if (misnumbered("types", types, "", stat)) return
    malformed = misnumbered("container_of", container_of, "BOXPACK_LEFT_OUT", stat)
  end function

  ! `sizes` may be absent if no box is turned. If report%valid is 0, boxpack_last_error() names the fault.
  subroutine boxpack_verify_in_containers(problem, types, sides, container_of, centers, report, sizes, steps, stat, &
                                          turns)
    type(boxpack_problem), intent(in) :: problem
    integer, intent(in) :: types(:), container_of(:)
    real(c_double), intent(in) :: sides(:, :), centers(:, :)
    type(boxpack_verify_report), intent(out) :: report
    real(c_double), intent(in), optional :: sizes(:, :)
    integer, intent(in), optional :: steps(:)
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: turns(:, :)
    integer(c_int), allocatable :: c_steps(:)
    integer :: needed(2)
    call finish(c_verify_report_init(report, c_sizeof(report)))
    needed = [boxpack_problem_dim(problem), boxpack_problem_count(problem)]
    if (misshapen("centers", shape(centers), needed, "which is (dim, count)", stat)) return
    if (malformed(types, sides, container_of, centers, sizes, turns, stat)) return
    allocate (c_steps(needed(2)), source=-1_c_int)
    if (present(steps)) then
      if (misshapen("steps", shape(steps), needed(2:), "one for each box", stat)) return
      if (misnumbered("steps", steps, "-1", stat)) return
      c_steps = from_zero(steps)
    end if
    call finish(c_verify_in_containers_with(problem%handle, size(types, 1, c_int), from_zero(types), sides, &
                                            from_zero(container_of), centers, sizes, turns, c_steps, report), stat)
    if (report%valid == 0) call forget_refusal()
  end subroutine

  ! A count of 0 removes the packing.
  subroutine boxpack_options_set_start_in_containers(options, types, sides, container_of, centers, sizes, stat, turns)
    type(boxpack_options), intent(inout) :: options
    integer, intent(in) :: types(:), container_of(:)
    real(c_double), intent(in) :: sides(:, :), centers(:, :), sizes(:, :)
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: turns(:, :)
    if (malformed(types, sides, container_of, centers, sizes, turns, stat)) return
    call finish(c_options_set_start_in_containers_with(options%handle, size(centers, 1, c_int), &
                                                       size(centers, 2, c_int), size(types, 1, c_int), &
                                                       from_zero(types), sides, from_zero(container_of), centers, &
                                                       sizes, turns), stat)
  end subroutine

end module
