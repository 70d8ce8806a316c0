! The Fortran module's objectives, containers and rules of loading.
module callbacks
  use, intrinsic :: iso_c_binding, only: c_int
  use support
  implicit none
  integer :: starts_seen = 0
  double precision :: record_seen = 0
contains
  integer function note_start(strategy, report)
    character(*), intent(in) :: strategy
    type(boxpack_start_report), intent(in) :: report
    call check(strategy == "r-algorithm" .and. report%start == starts_seen .and. report%itn > 0, "a start's report")
    starts_seen = starts_seen + 1
    record_seen = report%record
    note_start = 0
  end function

  ! Draws the box to the low wall, and holds it back by a length that depends on its turn.
  integer function held_back(centers, sizes, turns, f, g, c, cg)
    double precision, intent(in) :: centers(:, :), sizes(:, :)
    integer(c_int), intent(in) :: turns(:, :)
    double precision, intent(out) :: f, c(:)
    double precision, intent(inout) :: g(:, :), cg(:, :, :)
    f = centers(1, 1)
    g(1, 1) = g(1, 1) + 1
    c = -1
    c(size(c)) = turns(1, 1)/sizes(1, 1) - centers(1, 1)
    cg(1, 1, size(c)) = cg(1, 1, size(c)) - 1
    held_back = merge(0, 1, all(shape(cg) == [2, 1, 2]))
  end function
end module

program loading
  use support
  use callbacks
  implicit none
  ! Three squares. Box 2 stands on box 1 in a large container, and box 3 fills a small one.
  integer, parameter :: types(2) = [1, 2], container_of(3) = [1, 1, 2], steps(3) = [1, 2, 1]
  double precision, parameter :: sizes(2, 3) = 2, sides(2, 2) = reshape([4, 4, 2, 2], [2, 2])
  double precision, parameter :: centers(2, 3) = reshape([-1, -1, -1, 1, 0, 0], [2, 3])
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: result
  type(boxpack_verify_report) :: report

  call boxpack_options_create(options)
  call boxpack_options_set_max_starts(options, 50)
  call begin()
  call rules()
  call wrong_arguments()
  call free_container()
  call files()
  call cylinder()
  call constraints()
  call observer()
  call boxpack_result_free(result)
  call boxpack_options_free(options)
  call boxpack_problem_free(problem)

contains

  subroutine files()
    type(boxpack_problem) :: table
    type(boxpack_result) :: own, stored
    character(:), allocatable :: text, again
    character(40) :: path
    path = "fortran.json"
    call boxpack_problem_parse("length,width,fragile"//achar(10)//"2,2,yes", table, '{"unit": "cm"}')
    call check(index(boxpack_problem_notes(table), "warning: what is fragile") == 1, "the notes")
    call boxpack_problem_apply(table, '{"suport": 1}', stat)
    call refused("unknown field")
    call boxpack_problem_apply(table, '{"support": 1}')
    call boxpack_problem_write(table, path)
    call boxpack_problem_free(table)
    call boxpack_problem_read(path, table)
    call boxpack_problem_json(table, text)
    call check(index(text, '"unit":"cm"') > 0 .and. index(text, '"support":1') > 0, "the problem's text")
    call boxpack_options_set_checkpoint(options, "fortran-kept.csv")
    call boxpack_solve_local(table, options, own)
    call boxpack_options_set_checkpoint(options)
    call boxpack_result_read("fortran-kept.csv", table, stored)
    call boxpack_result_json(own, table, text)
    call boxpack_result_json(stored, table, again)
    call check(text == again .and. index(text, '"volume":4') > 0, "the result's text")
    call boxpack_result_write(own, table, "fortran-loaded.json")
    call boxpack_problem_keep(table, "fortran-loaded.json", [integer ::])
    call boxpack_problem_json(table, text)
    call boxpack_problem_keep(table, "fortran-loaded.json")
    call boxpack_problem_json(table, again)
    call check(index(text, '"at"') == 0 .and. index(again, '"at":[0,0]') > 0, "the boxes that are kept")
    call boxpack_result_free(own)
    call boxpack_result_free(stored)
    call boxpack_problem_free(table)
  end subroutine

  ! The smallest cylinder round a cylinder is itself.
  subroutine cylinder()
    type(boxpack_problem) :: drum
    type(boxpack_result) :: own
    call boxpack_problem_parse('{"boxes": [[2, 2, 3]]}', drum)
    call boxpack_problem_apply(drum, '{"boxes": {"0": {"shape": "cylinder"}}, "container": {"shape": "cylinder"}}')
    call boxpack_solve_local(drum, options, own)
    call check(abs(boxpack_result_volume(own) - 3*acos(-1d0)) < 1d-5, "a cylinder's volume")
    call boxpack_result_free(own)
    call boxpack_problem_free(drum)
  end subroutine

  ! The box's mass is off its middle, so the balance needs a half turn.
  subroutine constraints()
    double precision, parameter :: bay(2, 1) = reshape([6, 2], [2, 1]), box(2, 1) = reshape([4, 2], [2, 1])
    double precision :: at(2, 1)
    integer(c_int) :: turns(2, 1), wrong(1, 2)
    call boxpack_problem_free(problem)
    call boxpack_problem_parse('{"objective": "cost", "containers": [[6, 2]], &
      &"balance": {"tolerance": [null, 0.1], "target": [0, -0.5]}, &
      &"boxes": [{"size": [4, 2], "center_of_mass": [0, 0.5], "rotate": "any"}]}', problem)
    call boxpack_result_free(result)
    call boxpack_arrange_constrained_local(problem, 2, held_back, options, result)
    call boxpack_result_centers(result, at)
    call boxpack_result_turns(result, turns)
    call check(all(turns(:, 1) == [-1, -2]) .and. at(1, 1) >= -0.25d0, "the turn and the constraint")
    call check_close(at(:, 1), [-0.25d0, 0d0], "the place")
    call boxpack_result_turns(result, wrong, stat); call refused("turns has shape (1, 2)")
    call boxpack_verify_in_containers(problem, [1], bay, [1], at, report, turns=turns)
    call check(report%valid == 1, "with its turn")
    call boxpack_verify_in_containers(problem, [1], bay, [1], at, report)
    call check_close([report%balance], [0.9d0], "without its turn")
    call boxpack_options_set_start_in_containers(options, [1], bay, [1], at, box, stat, wrong)
    call refused("turns has")
    call boxpack_options_set_start_in_containers(options, [1], bay, [1], at, box, turns=turns)
    call boxpack_result_free(result)
    call boxpack_arrange_constrained_local(problem, 1, held_back, options, result, stat)
    call check(stat == BOXPACK_ERROR_CALLBACK, "a valid start, and a function that fails")
    call boxpack_options_set_start(options, bay(:, 1), at(:, :0), box(:, :0))
  end subroutine

  subroutine observer()
    call boxpack_problem_free(problem)
    call boxpack_problem_create(reshape([1d0, 3d0, 2d0, 5d0, 7d0, 2d0], [2, 3]), problem)
    call boxpack_options_set_method(options, BOXPACK_METHOD_PAPER)
    call boxpack_options_set_seed(options, 7)
    call boxpack_options_set_packing_observer(options, note_start)
    call solve()
    call check(starts_seen == 50, "the observer sees every start")
    call check_close([record_seen], [boxpack_result_score(result)], "the last record")
    call check(boxpack_result_version(result) == boxpack_version(), "the version")
    call check(boxpack_result_method(result) == BOXPACK_METHOD_PAPER .and. boxpack_result_seed(result) == 7, "the run")
    call check(boxpack_result_ranks(result) == 1 .and. boxpack_result_threads(result) == 1, "the workers")
    call boxpack_options_set_packing_observer(options)
    call boxpack_options_set_method(options, BOXPACK_METHOD_AUTO)
    call boxpack_options_set_penalties(options, 1d0, 1d0, 1d0)
    call boxpack_options_set_strict(options, .true.)
    call boxpack_result_free(result)
    call boxpack_solve_local(problem, options, result, stat); call refused("would ignore the penalties")
  end subroutine

  subroutine begin()
    call boxpack_problem_free(problem)
    call boxpack_problem_create(sizes, problem)
    call boxpack_problem_set_objective(problem, BOXPACK_OBJECTIVE_CONTAINERS)
    call boxpack_problem_set_weights(problem, [1d0, 3d0, 5d0])
    call boxpack_problem_set_support(problem, 1d0)
    call boxpack_problem_add_container(problem, sides(:, 1), 1, 30d0)
    call boxpack_problem_add_container(problem, sides(:, 2), BOXPACK_UNLIMITED, 11d0)
  end subroutine

  ! Fills the report, and takes back what was set.
  subroutine measure()
    call boxpack_verify_in_containers(problem, types, sides, container_of, centers, report, steps=steps)
    call begin()
  end subroutine

  subroutine rules()
    double precision :: per_edge(2, 3)
    call measure(); call check_close([report%score], [41d0], "cost")
    call boxpack_problem_set_payload(problem, 2, 4d0)
    call measure(); call check_close([report%payload], [1d0], "payload")
    call boxpack_problem_add_keep_out(problem, 1, [1.75d0, 0d0], [1d0, 4d0])
    call measure(); call check_close([report%wall], [0.25d0], "keep-out zone")
    call boxpack_problem_set_axis_gaps(problem, [9d0, 0.5d0])
    call measure(); call check_close([report%pair], [0.5d0], "gaps per axis")
    per_edge = 0; per_edge(2, 2) = 0.75d0
    call boxpack_problem_set_axis_wall_gaps(problem, per_edge)
    call measure(); call check_close([report%wall], [0.75d0], "wall gaps per axis")
    per_edge = BOXPACK_NAN; per_edge(2, 2) = 1.5d0
    call boxpack_problem_set_fixed(problem, per_edge)
    call measure(); call check_close([report%fixed], [0.5d0], "fixed height")
    call boxpack_problem_set_max_loads(problem, [1d0, 0d0, BOXPACK_INFINITY])
    call measure(); call check_close([report%load], [2d0], "weight on top")
    call boxpack_problem_set_balance(problem, [0d0, BOXPACK_INFINITY])
    call boxpack_problem_set_balance_target(problem, [1d0, 0d0])
    call measure(); call check_close([report%balance], [2d0], "balance target")
    call boxpack_problem_set_stops(problem, [1, 2, 0])
    call measure(); call check(index(boxpack_last_error(), "in the way") > 0, "stops")
    call boxpack_verify_in_containers(problem, types, sides, container_of, centers, report, sizes, [2, 1, 1])
    call check(report%valid == 0, "steps in the wrong order")

    call boxpack_problem_set_objective(problem, BOXPACK_OBJECTIVE_VALUE)
    call boxpack_problem_set_values(problem, [1d0, 10d0, 100d0])
    call boxpack_verify_in_containers(problem, [2], sides(:, 2:), [BOXPACK_LEFT_OUT, BOXPACK_LEFT_OUT, 1], centers, &
                                      report)
    call check_close([report%score], [100d0], "boxes left out")
    call begin()
  end subroutine

  subroutine wrong_arguments()
    double precision :: one(1), two(2), transposed(3, 2)
    one = 1; two = 1; transposed = 1
    call boxpack_problem_add_container(problem, one, 1, 1d0, stat); call refused("sides has shape (1)")
    call boxpack_problem_set_payload(problem, 0, 1d0, stat); call refused("from 1, or be BOXPACK_FREE_CONTAINER")
    call boxpack_problem_add_keep_out(problem, -2, two, two, stat); call refused("container has the number -2")
    call boxpack_problem_add_keep_out(problem, 1, one, two, stat); call refused("at has")
    call boxpack_problem_add_keep_out(problem, 1, two, one, stat); call refused("size has")
    call boxpack_problem_set_balance_target(problem, one, stat); call refused("target has")
    call boxpack_problem_set_axis_gaps(problem, one, stat); call refused("gaps has")
    call boxpack_problem_set_axis_wall_gaps(problem, transposed, stat); call refused("gaps has shape (3, 2)")
    call boxpack_problem_set_vertical(problem, transposed > 0, stat); call refused("vertical has")
    call boxpack_problem_set_fixed(problem, transposed, stat); call refused("at has")
    call boxpack_problem_set_values(problem, two, stat); call refused("values has")
    call boxpack_problem_set_max_loads(problem, two, stat); call refused("loads has")
    call boxpack_problem_set_stops(problem, [1], stat); call refused("stops has")
    call boxpack_problem_add_link(problem, 0, 1, 1d0, stat); call refused("from 1 to 3")

    call boxpack_verify_in_containers(problem, types, sides, container_of, transposed, report, stat=stat)
    call refused("centers has")
    call boxpack_verify_in_containers(problem, types, sides, container_of, centers, report, steps=[1], stat=stat)
    call refused("steps has shape")
    call boxpack_verify_in_containers(problem, types, sides, container_of, centers, report, steps=steps - 1, stat=stat)
    call refused("steps has the number 0")
    call boxpack_options_set_start_in_containers(options, [1], sides, container_of, centers, sizes, stat)
    call refused("sides has shape (2, 2); it needs (2, 1)")
    call boxpack_options_set_start_in_containers(options, types, sides, [1], centers, sizes, stat)
    call refused("container_of has shape")
    call boxpack_options_set_start_in_containers(options, types, sides, container_of, centers, transposed, stat)
    call refused("sizes has")
    call boxpack_options_set_start_in_containers(options, types - 1, sides, container_of, centers, sizes, stat)
    call refused("types has the number 0")
    call boxpack_options_set_start_in_containers(options, types, sides, container_of - 1, centers, sizes, stat)
    call refused("from 1, or be BOXPACK_LEFT_OUT")
  end subroutine

  subroutine solve()
    call boxpack_result_free(result)
    call boxpack_solve_local(problem, options, result)
  end subroutine

  subroutine free_container()
    double precision :: found(2, 1), one(1), wrong(2, 2)
    integer :: numbers(1)
    call boxpack_problem_free(problem)
    call boxpack_problem_create(reshape([1d0, 3d0], [2, 1]), problem)
    call boxpack_problem_set_vertical(problem, reshape([.true., .false.], [2, 1]))
    call boxpack_problem_set_payload(problem, BOXPACK_FREE_CONTAINER, 9d0)
    call solve()
    call boxpack_result_containers(result, numbers, found)
    call check_close([found, dble(numbers)], [3d0, 1d0, 1d0], "a box on its side")
    call boxpack_result_steps(result, numbers)
    call check(numbers(1) == -1, "no step without support")
    call boxpack_result_containers(result, numbers(:0), stat=stat); call refused("types has")
    call boxpack_result_containers(result, sides=wrong, stat=stat); call refused("sides has shape (2, 2)")
    call boxpack_result_containers(result, centers_of_gravity=wrong, stat=stat); call refused("centers_of_gravity has")
    call boxpack_result_container_of(result, numbers(:0), stat); call refused("container_of has")
    call boxpack_result_steps(result, numbers(:0), stat); call refused("steps has")
    call boxpack_result_bearings(result, problem, one(:0), stat=stat); call refused("support has")
    call boxpack_result_bearings(result, problem, one, wrong(:, 1), stat); call refused("loads has")
    call boxpack_result_survey(result, problem, loading_lengths=one)
    call check_close(one, [3d0], "the loading length")
    call boxpack_result_survey(result, problem, reaches=one(:0), stat=stat); call refused("reaches has")
    call boxpack_result_survey(result, problem, axle_loads=wrong, stat=stat); call refused("axle_loads has")
  end subroutine

end program
