! The Fortran module without a communicator. Usage: fortran_local [VERSION MPI | unchecked]
program local
  use support
  implicit none
  double precision, parameter :: three_boxes(2, 3) = reshape([3d0, 1d0, 2d0, 2d0, 1d0, 3d0], [2, 3])
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: result
  character(20) :: version, mpi

  call get_command_argument(1, version)
  call get_command_argument(2, mpi)
  if (version == "unchecked") then
    call boxpack_problem_create(three_boxes, problem)
    call boxpack_problem_set_weights(problem, [1d0])
    stop
  else if (version /= "") then
    call check(boxpack_version() == version, "version")
    call check(boxpack_mpi_name() == mpi, "MPI name")
  end if

  options = starts_by_paper(20)
  call problem_settings()
  call results_and_verdicts()
  call option_settings()
  call wrong_shapes()
  call descents()
  call constrained_descents()
  call boxpack_result_free(result)
  call boxpack_options_free(options)
  call boxpack_problem_free(problem)

contains

  subroutine solve()
    call boxpack_result_free(result)
    call boxpack_solve_local(problem, options, result)
  end subroutine

  subroutine check_volume(expected, what)
    integer, intent(in) :: expected
    character(*), intent(in) :: what
    call solve()
    call check_close([boxpack_result_volume(result)], [dble(expected)], what)
  end subroutine

  ! Two rods on a line, so that each setting shows in the length.
  subroutine problem_settings()
    double precision :: sides(1), strided(3)
    call boxpack_problem_create(reshape([2d0, 4d0], [1, 2]), problem)
    call check(boxpack_problem_dim(problem) == 1 .and. boxpack_problem_count(problem) == 2, "dim and count")
    call boxpack_problem_set_gap(problem, 1d0)
    call check_volume(7, "gap")
    call boxpack_problem_set_pair_gap(problem, 1, 2, 2d0)
    call check_volume(8, "pair gap")
    call boxpack_problem_set_gap_matrix(problem, reshape([0d0, 3d0, 3d0, 0d0], [2, 2]))
    call check_volume(9, "gap matrix")
    strided = [1, 99, 2]
    call boxpack_problem_set_wall_gaps(problem, strided(::2))
    call check_volume(12, "wall gaps from an array section")
    call boxpack_problem_set_weights(problem, [0d0, 1d0])
    call boxpack_problem_set_balance(problem, [0d0])
    call check_volume(16, "balance")
    call boxpack_problem_set_balance(problem, [BOXPACK_INFINITY])
    call check_volume(12, "a freed axis")
    call boxpack_problem_set_side_limits(problem, min_sides=[30d0])
    call check_volume(30, "least side")

    call boxpack_problem_set_side_limits(problem, max_sides=[3d0])
    call solve()
    call check(boxpack_result_status(result) == BOXPACK_STATUS_INFEASIBLE, "greatest side")
    call check(boxpack_result_message(result) /= "", "message")
    call boxpack_result_sides(result, sides, stat)
    call check(stat == BOXPACK_ERROR_NO_PACKING, "no packing")
    call boxpack_problem_free(problem)
  end subroutine

  subroutine results_and_verdicts()
    type(boxpack_verify_report) :: report
    double precision :: sides(2), center(2), centers(2, 1), sizes(2, 1)
    call boxpack_problem_create(reshape([5d0, 1d0], [2, 1]), problem)
    call boxpack_problem_set_turns(problem, [BOXPACK_TURNS_ANY])
    call boxpack_problem_set_side_limits(problem, [0d0, 0d0], [2d0, 9d0])
    call solve()
    call check(boxpack_result_dim(result) == 2 .and. boxpack_result_count(result) == 1, "the result's dim and count")
    call check(boxpack_result_seconds_to_best(result) <= boxpack_result_seconds(result), "seconds")
    call boxpack_result_sides(result, sides)
    call boxpack_result_sizes(result, sizes)
    call boxpack_result_centers(result, centers)
    call boxpack_result_center_of_gravity(result, center)
    call check_close([sides, sizes, centers, center], [1, 5, 1, 5, 0, 0, 0, 0]*1d0, "the turned plank")
    call check_close([boxpack_result_lower_bound(result)], [5d0], "lower bound")

    call boxpack_verify(problem, sides, centers, report, sizes)
    call check(report%valid == 1, "valid as turned")
    call boxpack_problem_set_balance(problem, [1d0], stat)
    call boxpack_verify(problem, sides, centers, report)
    call check(report%valid == 0 .and. abs(report%wall - 2) < 1d-9, "not valid unturned")
    call check(index(boxpack_last_error(), "wall") > 0, "the fault replaces an older refusal")
    call boxpack_problem_free(problem)
  end subroutine

  subroutine option_settings()
    type(boxpack_ralg_params) :: params
    double precision :: sides(2), centers(2, 3)
    call boxpack_problem_create(three_boxes, problem)
    call boxpack_ralg_params_init(params)
    call boxpack_options_set_ralg_params(options, params)
    call boxpack_options_set_seed(options, 7)
    call boxpack_options_set_seed(options, 2_int64**40)
    call boxpack_options_set_threads(options, 2)
    call boxpack_options_set_time_limit(options, 600d0)
    call boxpack_options_set_penalties(options, 50d0, 50d0, 50d0)
    call boxpack_options_set_max_starts(options, 3)
    call solve()
    call check(boxpack_result_starts(result) == 3, "starts")

    call boxpack_result_sides(result, sides)
    call boxpack_result_centers(result, centers)
    call boxpack_options_set_ralg_params(options)
    call boxpack_options_set_start(options, sides, centers, three_boxes)
    call boxpack_options_set_target(options, boxpack_result_volume(result))
    call solve()
    call check(boxpack_result_stop_reason(result) == BOXPACK_STOP_TARGET, "start and target")
    call boxpack_options_set_start(options, sides, centers(:, :0), three_boxes(:, :0))
    call boxpack_options_set_target(options, -BOXPACK_INFINITY)

    call boxpack_options_set_max_starts(options, 2_int64**32 + 1)
    call boxpack_options_set_progress(options, until_a_packing)
    call solve()
    call check(boxpack_result_stop_reason(result) == BOXPACK_STOP_CALLBACK, "progress")
    call boxpack_options_set_max_starts(options, 6)
    call boxpack_options_set_progress(options)
    call solve()
    call check(boxpack_result_starts(result) == 6, "no progress callback")
  end subroutine

  subroutine wrong_shapes()
    type(boxpack_problem) :: uncreated
    type(boxpack_verify_report) :: report
    double precision :: one(1), two(2), right(2, 3), transposed(3, 2)
    one = 1; two = 1; right = 1; transposed = 1
    call boxpack_problem_set_weights(problem, two, stat)
    call refused("weights has shape (2); it needs (3), one for each box")
    call boxpack_problem_set_balance(problem, one, stat); call refused("tolerance has shape (1); it needs (2)")
    call boxpack_problem_set_gap_matrix(problem, right, stat); call refused("gaps has shape (2, 3); it needs (3, 3)")
    call boxpack_problem_set_wall_gaps(problem, two, stat); call refused("gaps has shape (2)")
    call boxpack_problem_set_side_limits(problem, one, two, stat); call refused("min_sides has")
    call boxpack_problem_set_side_limits(problem, two, one, stat); call refused("max_sides has")
    call boxpack_problem_set_turns(problem, [0], stat); call refused("turns has")
    call boxpack_problem_set_pair_gap(problem, 0, 1, 1d0, stat); call refused("(0, 1); it needs two different boxes")
    call boxpack_problem_set_pair_gap(problem, 1, 4, 1d0, stat); call refused("from 1 to 3")
    call boxpack_problem_set_pair_gap(problem, 2, 2, 1d0, stat); call refused("(2, 2)")
    call boxpack_verify(problem, one, right, report, stat=stat); call refused("sides has")
    call boxpack_verify(problem, two, transposed, report, stat=stat); call refused("centers has shape (3, 2)")
    call boxpack_verify(problem, two, right, report, transposed, stat); call refused("sizes has")
    call boxpack_options_set_start(options, one, right, right, stat); call refused("sides has")
    call boxpack_options_set_start(options, two, right, transposed, stat); call refused("sizes has")
    call boxpack_options_set_start(options, one(:0), right(:0, :), right, stat); call refused("")
    call boxpack_result_sides(result, one, stat); call refused("sides has")
    call boxpack_result_center_of_gravity(result, one, stat); call refused("center has")
    call boxpack_result_centers(result, transposed, stat); call refused("centers has shape (3, 2); it needs (2, 3)")
    call boxpack_result_sizes(result, transposed, stat); call refused("sizes has")
    call boxpack_multistart_local(two, cone, one, [1d0, 1d0], stat=stat); call refused("lower has")
    call boxpack_multistart_local(two, cone, [1d0, 1d0], one, stat=stat); call refused("upper has")
    call boxpack_problem_set_gap(problem, -1d0, stat); call refused("-1")
    call boxpack_problem_set_weights(uncreated, two, stat); call refused("`problem` is NULL")
  end subroutine

  subroutine descents()
    type(boxpack_ralg_params) :: params
    type(boxpack_ralg_report) :: one
    type(boxpack_multistart_report) :: many
    double precision :: x(2), rows(2, 2)
    rows = 9
    call boxpack_ralg(rows(1, :), cone)
    call check_close([rows], [1, 9, 2, 9]*1d0, "the r-algorithm on an array section")

    x = 9
    call boxpack_ralg(x, cone, params, stat=stat); call refused("boxpack_ralg_params_init")
    call boxpack_ralg_params_init(params)
    call check_close([params%alpha, params%q2, dble(params%nh)], [2d0, 1.1d0, 3d0], "default parameters")
    params%maxitn = 2
    call boxpack_ralg(x, cone, params, one)
    call check(one%itn == 2 .and. one%istop == BOXPACK_ISTOP_ITERATION_LIMIT .and. one%ncalls > 2, "report")
    call boxpack_ralg(x, cone_that_stops, report=one)
    call check(one%istop == BOXPACK_ISTOP_STOPPED, "a function that stops")
    x = 9
    call boxpack_ralg(x, cone, report=one, progress=until_iteration_3)
    call check(one%itn == 3 .and. one%istop == BOXPACK_ISTOP_STOPPED, "progress of one descent")
    x = 1d9
    call boxpack_minimize(x, cone)
    call check_close(x, [1d0, 2d0], "a descent with no tuning")
    x = 9
    params = boxpack_ralg_params(params%size, 2d0, 1d0, 1d0, 1.1d0, 0d0, 1d-6, 3, 100)
    call check(params%target < -huge(1d0), "a constructor's target")
    params%target = 1
    call boxpack_minimize(x, cone, params, one)
    call check(one%istop == BOXPACK_ISTOP_TARGET .and. one%f <= 1, "target")

    call boxpack_multistart_local(x, cone, [-5d0, -5d0], [5d0, 5d0], options=options, report=many)
    call check_close([x, dble(many%starts)], [1d0, 2d0, 6d0], "multistart between bounds")
    call boxpack_options_set_threads(options, 1)
    call boxpack_multistart_local(x, cone, generator=at_the_optimum, options=options, report=many)
    call check(sum_of_starts == 15 .and. many%f <= 0, "multistart from a generator")
    sum_of_starts = 0
    call boxpack_options_set_max_starts(options, 20)
    call boxpack_options_set_move(options, to_the_optimum)
    call boxpack_options_set_observer(options, add_start)
    call boxpack_multistart_local(x, cone, [-5d0, -5d0], [5d0, 5d0], options=options, report=many)
    call check(sum_of_starts == 190 .and. many%f <= 0, "a move and an observer")
    call boxpack_options_set_move(options)
    call boxpack_options_set_observer(options)
    call boxpack_options_set_max_starts(options, 1000000)
    call boxpack_options_set_multistart_progress(options, until_a_point)
    call boxpack_multistart_local(x, cone, [0d0, 0d0], [5d0, 5d0], options=options, report=many)
    call check(many%stop_reason == BOXPACK_STOP_CALLBACK, "multistart progress")
  end subroutine

  subroutine constrained_descents()
    type(boxpack_conditions) :: conditions
    type(boxpack_options) :: few
    type(boxpack_ralg_report) :: one
    type(boxpack_multistart_report) :: many
    double precision :: x(2)
    conditions%lower = [0.5d0, -5d0]
    conditions%upper = [5d0, 5d0]
    conditions%constraints => on_a_line
    conditions%inequalities = 1
    conditions%equalities = 1
    x = 9
    call boxpack_check_subgradient(x, cone, conditions)
    call boxpack_minimize(x, cone, report=one, conditions=conditions)
    call check_close([x, one%f, one%violation, dble(one%success)], [0.75d0, 1.25d0, 2.5d0, 0d0, 1d0], "constraints")

    call boxpack_options_create(few)
    call boxpack_options_set_max_starts(few, 3)
    call boxpack_multistart_local(x, cone, options=few, report=many, conditions=conditions)
    call check_close([many%f], [2.5d0], "a multistart under constraints")
    call boxpack_multistart_local(x, cone, [3d0, 3d0], [5d0, 5d0], options=few, report=many, saved=[1d0, 2d0], &
                                  starts_made=3_int64)
    call check(many%f <= 0 .and. many%best_start == 3 .and. many%starts == 6, "a multistart that goes on")
    call boxpack_multistart_local(x, cone, x, x, saved=[1d0], stat=stat); call refused("saved has shape (1)")
    call boxpack_options_free(few)

    conditions%upper(1) = 0.5d0
    call boxpack_minimize(x, cone, report=one, stat=stat, conditions=conditions)
    call check(stat == BOXPACK_ERROR_INFEASIBLE .and. one%violation > 0.1d0, "infeasible constraints")
    conditions%differences = .true.
    conditions%max_calls = 5
    call boxpack_minimize(x, cone, report=one, conditions=conditions)
    call check(one%istop == BOXPACK_ISTOP_CALL_LIMIT .and. one%ncalls == 5, "a limit on calls")
    conditions%upper = [5d0]
    call boxpack_minimize(x, cone, stat=stat, conditions=conditions); call refused("upper has shape (1)")
    call boxpack_multistart_local(x, cone, stat=stat, conditions=conditions); call refused("upper has shape (1)")
  end subroutine

end program
