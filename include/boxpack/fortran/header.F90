! Generated from boxpack.h, which documents it, by scripts/update-header.sh. Do not edit.

module boxpack_part_definitions
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int, c_int64_t, c_null_funptr, c_ptr, c_size_t
  implicit none
  private :: c_char, c_double, c_funptr, c_int, c_int64_t, c_null_funptr, c_ptr, c_size_t

  integer(c_int), parameter :: BOXPACK_VERSION_MAJOR = 0
  integer(c_int), parameter :: BOXPACK_VERSION_MINOR = 1
  integer(c_int), parameter :: BOXPACK_VERSION_PATCH = 0
  integer(c_int), parameter :: BOXPACK_MAX_LAYOUT_BOXES = 1000
  integer(c_int), parameter :: BOXPACK_MAX_LAYOUT_CONSTRAINTS = 1000
  integer(c_int), parameter :: BOXPACK_OK = 0
  integer(c_int), parameter :: BOXPACK_ERROR_ARGUMENT = -1
  integer(c_int), parameter :: BOXPACK_ERROR_TOO_LARGE = -2
  integer(c_int), parameter :: BOXPACK_ERROR_MEMORY = -3
  integer(c_int), parameter :: BOXPACK_ERROR_MPI = -4
  integer(c_int), parameter :: BOXPACK_ERROR_WRONG_MPI = -5
  integer(c_int), parameter :: BOXPACK_ERROR_CALLBACK = -6
  integer(c_int), parameter :: BOXPACK_ERROR_NOT_FINITE = -7
  integer(c_int), parameter :: BOXPACK_ERROR_UNBOUNDED = -8
  integer(c_int), parameter :: BOXPACK_ERROR_NO_PACKING = -9
  integer(c_int), parameter :: BOXPACK_ERROR_INTERNAL = -10
  integer(c_int), parameter :: BOXPACK_ERROR_FILE = -11
  integer(c_int), parameter :: BOXPACK_ERROR_INFEASIBLE = -12
  integer(c_int), parameter :: BOXPACK_TURNS_NONE = 0
  integer(c_int), parameter :: BOXPACK_TURNS_UPRIGHT = 1
  integer(c_int), parameter :: BOXPACK_TURNS_ANY = 2
  integer(c_int), parameter :: BOXPACK_MAX_CONSTRAINT_ENTRIES = 50000000
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_VOLUME = 0
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_VALUE = 1
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_CONTAINERS = 2
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_CLEARANCE = 3
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_LINKS = 4
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_COST = 5
  integer(c_int), parameter :: BOXPACK_FREE_CONTAINER = -1
  integer(c_int), parameter :: BOXPACK_UNLIMITED = -1
  integer(c_int), parameter :: BOXPACK_MAX_CONTAINER_TYPES = 1000
  integer(c_int), parameter :: BOXPACK_MAX_KEEP_OUT_ZONES = 100
  integer(c_int), parameter :: BOXPACK_MAX_LINKS = 1000000
  integer(c_int), parameter :: BOXPACK_METHOD_AUTO = 0
  integer(c_int), parameter :: BOXPACK_METHOD_PAPER = 1
  integer(c_int), parameter :: BOXPACK_MAX_THREADS = 1024
  integer(c_int), parameter :: BOXPACK_MAX_DIM = 8
  integer(c_int), parameter :: BOXPACK_MAX_BOXES = 100000
  integer(c_int), parameter :: BOXPACK_MAX_PAIR_GAPS = 1000000
  integer(c_int), parameter :: BOXPACK_MAX_VARIABLES = 10000
  integer(c_int), parameter :: BOXPACK_MAX_PAPER_VARIABLES = 2048
  integer(c_int), parameter :: BOXPACK_ISTOP_SMALL_GRADIENT = 2
  integer(c_int), parameter :: BOXPACK_ISTOP_SMALL_STEP = 3
  integer(c_int), parameter :: BOXPACK_ISTOP_ITERATION_LIMIT = 4
  integer(c_int), parameter :: BOXPACK_ISTOP_LONG_LINE_SEARCH = 5
  integer(c_int), parameter :: BOXPACK_ISTOP_STOPPED = 6
  integer(c_int), parameter :: BOXPACK_ISTOP_NOT_FINITE = 7
  integer(c_int), parameter :: BOXPACK_ISTOP_UNBOUNDED = 8
  integer(c_int), parameter :: BOXPACK_ISTOP_TARGET = 9
  integer(c_int), parameter :: BOXPACK_ISTOP_CALL_LIMIT = 10
  integer(c_int), parameter :: BOXPACK_ISTOP_TIME_LIMIT = 11
  integer(c_int), parameter :: BOXPACK_ISTOP_INFEASIBLE = 12
  integer(c_int), parameter :: BOXPACK_ISTOP_STALLED = 13
  integer(c_int), parameter :: BOXPACK_STATUS_OPTIMAL = 1
  integer(c_int), parameter :: BOXPACK_STATUS_FEASIBLE = 2
  integer(c_int), parameter :: BOXPACK_STATUS_INFEASIBLE = 3
  integer(c_int), parameter :: BOXPACK_STATUS_NOT_FOUND = 4
  integer(c_int), parameter :: BOXPACK_STOP_RUNNING = 0
  integer(c_int), parameter :: BOXPACK_STOP_PROOF = 1
  integer(c_int), parameter :: BOXPACK_STOP_TARGET = 2
  integer(c_int), parameter :: BOXPACK_STOP_TIME_LIMIT = 3
  integer(c_int), parameter :: BOXPACK_STOP_MAX_STARTS = 4
  integer(c_int), parameter :: BOXPACK_STOP_CALLBACK = 5
  integer(c_int), parameter :: BOXPACK_LEFT_OUT = -1

  type, bind(C) :: boxpack_conditions
    integer(c_size_t) :: size
    type(c_ptr) :: lower
    type(c_ptr) :: upper
    type(c_funptr) :: constraints
    integer(c_int) :: inequalities
    integer(c_int) :: equalities
    real(c_double) :: tolerance
    integer(c_int64_t) :: max_calls
    real(c_double) :: time_limit
    integer(c_int) :: differences
    integer(c_int) :: constraint_differences
  end type

  type, bind(C) :: boxpack_ralg_report
    integer(c_size_t) :: size
    real(c_double) :: f
    integer(c_int64_t) :: ncalls
    integer(c_int) :: itn
    integer(c_int) :: istop
    real(c_double) :: violation = 0
    integer(c_int) :: success = 0
    integer(c_int) :: reserved = 0
  end type

  type, bind(C) :: boxpack_multistart_report
    integer(c_size_t) :: size
    real(c_double) :: f
    integer(c_int64_t) :: starts
    integer(c_int64_t) :: best_start
    real(c_double) :: seconds
    real(c_double) :: seconds_to_best
    integer(c_int64_t) :: ncalls
    integer(c_int) :: itn
    integer(c_int) :: istop
    integer(c_int) :: stop_reason
    integer(c_int) :: reserved
    real(c_double) :: violation = 0
  end type

  type, bind(C) :: boxpack_starts
    integer(c_size_t) :: size
    type(c_ptr) :: lower
    type(c_ptr) :: upper
    type(c_funptr) :: generator
    type(c_ptr) :: saved
    integer(c_int64_t) :: starts_made
  end type

  type, bind(C) :: boxpack_ralg_params
    integer(c_size_t) :: size = 0
    real(c_double) :: alpha
    real(c_double) :: h0
    real(c_double) :: q1
    real(c_double) :: q2
    real(c_double) :: epsg
    real(c_double) :: epsx
    integer(c_int) :: nh
    integer(c_int) :: maxitn
    real(c_double) :: target = transfer(-2_c_int64_t**52, 0.0_c_double)
    type(c_funptr) :: progress = c_null_funptr
    integer(c_int) :: threads = 1
    integer(c_int) :: initialized = 1
  end type

  type, bind(C) :: boxpack_start_report
    integer(c_size_t) :: size
    integer(c_int64_t) :: start
    real(c_double) :: score
    real(c_double) :: record
    real(c_double) :: seconds
    real(c_double) :: duration
    integer(c_int64_t) :: ncalls
    integer(c_int) :: itn
    integer(c_int) :: reserved
  end type

  type, bind(C) :: boxpack_verify_report
    integer(c_size_t) :: size
    real(c_double) :: wall
    real(c_double) :: pair
    real(c_double) :: balance
    real(c_double) :: side
    integer(c_int) :: valid
    integer(c_int) :: reserved
    real(c_double) :: fixed
    real(c_double) :: support
    real(c_double) :: load
    real(c_double) :: payload
    real(c_double) :: score
  end type
end module

module boxpack_part_c_interface
  use, intrinsic :: iso_c_binding
  use boxpack_part_definitions
  implicit none

  interface
    type(c_ptr) function c_version() bind(C,name="boxpack_version")
      import
    end function
    type(c_ptr) function c_mpi_name() bind(C,name="boxpack_mpi_name")
      import
    end function
#ifndef BOXPACK_NO_MPI
    integer(c_int) function c_arrange_f(comm, problem, cost, user, options, out) bind(C,name="boxpack_arrange_f")
      import
      integer(c_int), value :: comm
      type(c_ptr), value :: problem
      type(c_funptr), value :: cost
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function
#endif
    integer(c_int) function c_arrange_local(problem, cost, user, options, out) bind(C,name="boxpack_arrange_local")
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: cost
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function
#ifndef BOXPACK_NO_MPI
    integer(c_int) function c_arrange_constrained_f(comm, problem, m, cost, user, options, out) &
        bind(C,name="boxpack_arrange_constrained_f")
      import
      integer(c_int), value :: comm
      type(c_ptr), value :: problem
      integer(c_int), value :: m
      type(c_funptr), value :: cost
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function
#endif
    integer(c_int) function c_arrange_constrained_local(problem, m, cost, user, options, out) &
        bind(C,name="boxpack_arrange_constrained_local")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: m
      type(c_funptr), value :: cost
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function
    type(c_ptr) function c_last_error() bind(C,name="boxpack_last_error")
      import
    end function
    integer(c_int) function c_problem_set_weights(problem, weights) bind(C,name="boxpack_problem_set_weights")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: weights(*)
    end function
    integer(c_int) function c_problem_set_wall_gaps(problem, gaps) bind(C,name="boxpack_problem_set_wall_gaps")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: gaps(*)
    end function
    integer(c_int) function c_problem_set_axis_wall_gaps(problem, gaps) &
        bind(C,name="boxpack_problem_set_axis_wall_gaps")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: gaps(*)
    end function
    integer(c_int) function c_problem_set_turns(problem, turns) bind(C,name="boxpack_problem_set_turns")
      import
      type(c_ptr), value :: problem
      integer(c_int), intent(in), optional :: turns(*)
    end function
    integer(c_int) function c_problem_set_vertical(problem, vertical) bind(C,name="boxpack_problem_set_vertical")
      import
      type(c_ptr), value :: problem
      integer(c_int), intent(in), optional :: vertical(*)
    end function
    integer(c_int) function c_problem_set_values(problem, values) bind(C,name="boxpack_problem_set_values")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: values(*)
    end function
    integer(c_int) function c_problem_set_max_loads(problem, loads) bind(C,name="boxpack_problem_set_max_loads")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: loads(*)
    end function
    integer(c_int) function c_problem_set_stops(problem, stops) bind(C,name="boxpack_problem_set_stops")
      import
      type(c_ptr), value :: problem
      integer(c_int), intent(in), optional :: stops(*)
    end function
    integer(c_int) function c_problem_set_fixed(problem, at) bind(C,name="boxpack_problem_set_fixed")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: at(*)
    end function
    integer(c_int) function c_conditions_init(conditions, size) bind(C,name="boxpack_conditions_init")
      import
      type(boxpack_conditions), intent(inout), optional :: conditions
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_check_subgradient(n, x, calcfg, user, conditions) &
        bind(C,name="boxpack_check_subgradient")
      import
      integer(c_int), value :: n
      real(c_double), intent(in), optional :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_conditions), intent(in), optional :: conditions
    end function
    integer(c_int) function c_problem_set_objective(problem, objective) bind(C,name="boxpack_problem_set_objective")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: objective
    end function
    integer(c_int) function c_problem_add_container(problem, sides, count, cost) &
        bind(C,name="boxpack_problem_add_container")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: sides(*)
      integer(c_int), value :: count
      real(c_double), value :: cost
    end function
    integer(c_int) function c_problem_set_payload(problem, container, payload) &
        bind(C,name="boxpack_problem_set_payload")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: container
      real(c_double), value :: payload
    end function
    integer(c_int) function c_problem_add_keep_out(problem, container, at, size) &
        bind(C,name="boxpack_problem_add_keep_out")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: container
      real(c_double), intent(in), optional :: at(*)
      real(c_double), intent(in), optional :: size(*)
    end function
    integer(c_int) function c_problem_set_side_limits(problem, min_sides, max_sides) &
        bind(C,name="boxpack_problem_set_side_limits")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: min_sides(*)
      real(c_double), intent(in), optional :: max_sides(*)
    end function
    integer(c_int) function c_problem_read(path, reading, out) bind(C,name="boxpack_problem_read")
      import
      character(kind=c_char), intent(in), optional :: path(*)
      character(kind=c_char), intent(in), optional :: reading(*)
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_problem_parse(text, reading, out) bind(C,name="boxpack_problem_parse")
      import
      character(kind=c_char), intent(in), optional :: text(*)
      character(kind=c_char), intent(in), optional :: reading(*)
      type(c_ptr), intent(out) :: out
    end function
    type(c_ptr) function c_problem_notes(problem) bind(C,name="boxpack_problem_notes")
      import
      type(c_ptr), value :: problem
    end function
    integer(c_int) function c_problem_apply(problem, json) bind(C,name="boxpack_problem_apply")
      import
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in), optional :: json(*)
    end function
    integer(c_int) function c_problem_keep(problem, path, containers, loaded) bind(C,name="boxpack_problem_keep")
      import
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int), value :: containers
      integer(c_int), intent(in), optional :: loaded(*)
    end function
    integer(c_int) function c_problem_write(problem, path) bind(C,name="boxpack_problem_write")
      import
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in), optional :: path(*)
    end function
    integer(c_int) function c_problem_json(problem, out) bind(C,name="boxpack_problem_json")
      import
      type(c_ptr), value :: problem
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_result_read(path, problem, out) bind(C,name="boxpack_result_read")
      import
      character(kind=c_char), intent(in), optional :: path(*)
      type(c_ptr), value :: problem
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_result_write(result, problem, path) bind(C,name="boxpack_result_write")
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in), optional :: path(*)
    end function
    integer(c_int) function c_result_json(result, problem, out) bind(C,name="boxpack_result_json")
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: problem
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_result_draw(result, problem, path) bind(C,name="boxpack_result_draw")
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in), optional :: path(*)
    end function
    subroutine c_text_free(text) bind(C,name="boxpack_text_free")
      import
      type(c_ptr), value :: text
    end subroutine
    integer(c_int) function c_options_set_checkpoint(options, path) bind(C,name="boxpack_options_set_checkpoint")
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in), optional :: path(*)
    end function
    integer(c_int) function c_options_resume(options, earlier) bind(C,name="boxpack_options_resume")
      import
      type(c_ptr), value :: options
      type(c_ptr), value :: earlier
    end function
    integer(c_int) function c_options_set_move(options, move, user) bind(C,name="boxpack_options_set_move")
      import
      type(c_ptr), value :: options
      type(c_funptr), value :: move
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_options_set_observer(options, observer, user) &
        bind(C,name="boxpack_options_set_observer")
      import
      type(c_ptr), value :: options
      type(c_funptr), value :: observer
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_multistart_report_init(report, size) bind(C,name="boxpack_multistart_report_init")
      import
      type(boxpack_multistart_report), intent(inout), optional :: report
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_starts_init(starts, size) bind(C,name="boxpack_starts_init")
      import
      type(boxpack_starts), intent(inout), optional :: starts
      integer(c_size_t), value :: size
    end function
#ifndef BOXPACK_NO_MPI
    integer(c_int) function c_multistart_f(comm, n, x, lower, upper, calcfg, generator, user, options, report) &
        bind(C,name="boxpack_multistart_f")
      import
      integer(c_int), value :: comm
      integer(c_int), value :: n
      real(c_double), intent(inout), optional :: x(*)
      real(c_double), intent(in), optional :: lower(*)
      real(c_double), intent(in), optional :: upper(*)
      type(c_funptr), value :: calcfg
      type(c_funptr), value :: generator
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(boxpack_multistart_report), intent(inout), optional :: report
    end function
#endif
    integer(c_int) function c_multistart_local(n, x, lower, upper, calcfg, generator, user, options, report) &
        bind(C,name="boxpack_multistart_local")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout), optional :: x(*)
      real(c_double), intent(in), optional :: lower(*)
      real(c_double), intent(in), optional :: upper(*)
      type(c_funptr), value :: calcfg
      type(c_funptr), value :: generator
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(boxpack_multistart_report), intent(inout), optional :: report
    end function
#ifndef BOXPACK_NO_MPI
    integer(c_int) function c_multistart_with_f(comm, n, x, calcfg, user, starts, conditions, options, report) &
        bind(C,name="boxpack_multistart_with_f")
      import
      integer(c_int), value :: comm
      integer(c_int), value :: n
      real(c_double), intent(inout), optional :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_starts), intent(in), optional :: starts
      type(boxpack_conditions), intent(in), optional :: conditions
      type(c_ptr), value :: options
      type(boxpack_multistart_report), intent(inout), optional :: report
    end function
#endif
    integer(c_int) function c_multistart_local_with(n, x, calcfg, user, starts, conditions, options, report) &
        bind(C,name="boxpack_multistart_local_with")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout), optional :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_starts), intent(in), optional :: starts
      type(boxpack_conditions), intent(in), optional :: conditions
      type(c_ptr), value :: options
      type(boxpack_multistart_report), intent(inout), optional :: report
    end function
    integer(c_int) function c_options_create(out) bind(C,name="boxpack_options_create")
      import
      type(c_ptr), intent(out) :: out
    end function
    subroutine c_options_free(options) bind(C,name="boxpack_options_free")
      import
      type(c_ptr), value :: options
    end subroutine
    integer(c_int) function c_options_set_method(options, method) bind(C,name="boxpack_options_set_method")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: method
    end function
    integer(c_int) function c_options_set_seed(options, seed) bind(C,name="boxpack_options_set_seed")
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: seed
    end function
    integer(c_int) function c_options_set_time_limit(options, seconds) bind(C,name="boxpack_options_set_time_limit")
      import
      type(c_ptr), value :: options
      real(c_double), value :: seconds
    end function
    integer(c_int) function c_options_set_max_starts(options, starts) bind(C,name="boxpack_options_set_max_starts")
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: starts
    end function
    integer(c_int) function c_options_set_target(options, target) bind(C,name="boxpack_options_set_target")
      import
      type(c_ptr), value :: options
      real(c_double), value :: target
    end function
    integer(c_int) function c_options_set_threads(options, threads) bind(C,name="boxpack_options_set_threads")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: threads
    end function
    integer(c_int) function c_options_set_penalties(options, p1, p2, p3) bind(C,name="boxpack_options_set_penalties")
      import
      type(c_ptr), value :: options
      real(c_double), value :: p1
      real(c_double), value :: p2
      real(c_double), value :: p3
    end function
    integer(c_int) function c_options_set_ralg_params(options, params) bind(C,name="boxpack_options_set_ralg_params")
      import
      type(c_ptr), value :: options
      type(boxpack_ralg_params), intent(in), optional :: params
    end function
    integer(c_int) function c_options_set_strict(options, is_on) bind(C,name="boxpack_options_set_strict")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: is_on
    end function
    integer(c_int) function c_options_set_start(options, dim, count, sides, centers, sizes) &
        bind(C,name="boxpack_options_set_start")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: dim
      integer(c_int), value :: count
      real(c_double), intent(in), optional :: sides(*)
      real(c_double), intent(in), optional :: centers(*)
      real(c_double), intent(in), optional :: sizes(*)
    end function
    integer(c_int) function c_options_set_start_in_containers(options, dim, count, containers, types, sides, &
        container_of, centers, sizes) bind(C,name="boxpack_options_set_start_in_containers")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: dim
      integer(c_int), value :: count
      integer(c_int), value :: containers
      integer(c_int), intent(in), optional :: types(*)
      real(c_double), intent(in), optional :: sides(*)
      integer(c_int), intent(in), optional :: container_of(*)
      real(c_double), intent(in), optional :: centers(*)
      real(c_double), intent(in), optional :: sizes(*)
    end function
    integer(c_int) function c_options_set_start_in_containers_with(options, dim, count, containers, types, sides, &
        container_of, centers, sizes, turns) bind(C,name="boxpack_options_set_start_in_containers_with")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: dim
      integer(c_int), value :: count
      integer(c_int), value :: containers
      integer(c_int), intent(in), optional :: types(*)
      real(c_double), intent(in), optional :: sides(*)
      integer(c_int), intent(in), optional :: container_of(*)
      real(c_double), intent(in), optional :: centers(*)
      real(c_double), intent(in), optional :: sizes(*)
      integer(c_int), intent(in), optional :: turns(*)
    end function
    integer(c_int) function c_options_set_progress(options, progress, user) &
        bind(C,name="boxpack_options_set_progress")
      import
      type(c_ptr), value :: options
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_options_set_early_progress(options, is_on) &
        bind(C,name="boxpack_options_set_early_progress")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: is_on
    end function
    integer(c_int) function c_options_set_multistart_progress(options, progress, user) &
        bind(C,name="boxpack_options_set_multistart_progress")
      import
      type(c_ptr), value :: options
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_problem_create(dim, count, sizes, out) bind(C,name="boxpack_problem_create")
      import
      integer(c_int), value :: dim
      integer(c_int), value :: count
      real(c_double), intent(in), optional :: sizes(*)
      type(c_ptr), intent(out) :: out
    end function
    subroutine c_problem_free(problem) bind(C,name="boxpack_problem_free")
      import
      type(c_ptr), value :: problem
    end subroutine
    pure integer(c_int) function c_problem_dim(problem) bind(C,name="boxpack_problem_dim")
      import
      type(c_ptr), value :: problem
    end function
    pure integer(c_int) function c_problem_count(problem) bind(C,name="boxpack_problem_count")
      import
      type(c_ptr), value :: problem
    end function
    integer(c_int) function c_problem_set_balance(problem, tolerance) bind(C,name="boxpack_problem_set_balance")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: tolerance(*)
    end function
    integer(c_int) function c_problem_set_balance_target(problem, target) &
        bind(C,name="boxpack_problem_set_balance_target")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: target(*)
    end function
    integer(c_int) function c_problem_set_gap(problem, gap) bind(C,name="boxpack_problem_set_gap")
      import
      type(c_ptr), value :: problem
      real(c_double), value :: gap
    end function
    integer(c_int) function c_problem_set_axis_gaps(problem, gaps) bind(C,name="boxpack_problem_set_axis_gaps")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: gaps(*)
    end function
    integer(c_int) function c_problem_set_pair_gap(problem, i, j, gap) bind(C,name="boxpack_problem_set_pair_gap")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: i
      integer(c_int), value :: j
      real(c_double), value :: gap
    end function
    integer(c_int) function c_problem_set_gap_matrix(problem, gaps) bind(C,name="boxpack_problem_set_gap_matrix")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: gaps(*)
    end function
    integer(c_int) function c_problem_add_link(problem, i, j, weight) bind(C,name="boxpack_problem_add_link")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: i
      integer(c_int), value :: j
      real(c_double), value :: weight
    end function
    integer(c_int) function c_problem_set_support(problem, share) bind(C,name="boxpack_problem_set_support")
      import
      type(c_ptr), value :: problem
      real(c_double), value :: share
    end function
    integer(c_int) function c_ralg_params_init(params, size) bind(C,name="boxpack_ralg_params_init")
      import
      type(boxpack_ralg_params), intent(inout), optional :: params
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_minimize_params_init(params, size, n, x) bind(C,name="boxpack_minimize_params_init")
      import
      type(boxpack_ralg_params), intent(inout), optional :: params
      integer(c_size_t), value :: size
      integer(c_int), value :: n
      real(c_double), intent(in), optional :: x(*)
    end function
    integer(c_int) function c_ralg_report_init(report, size) bind(C,name="boxpack_ralg_report_init")
      import
      type(boxpack_ralg_report), intent(inout), optional :: report
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_ralg(n, x, calcfg, user, params, report) bind(C,name="boxpack_ralg")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout), optional :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_ralg_params), intent(in), optional :: params
      type(boxpack_ralg_report), intent(inout), optional :: report
    end function
    integer(c_int) function c_minimize(n, x, calcfg, user, params, report) bind(C,name="boxpack_minimize")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout), optional :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_ralg_params), intent(in), optional :: params
      type(boxpack_ralg_report), intent(inout), optional :: report
    end function
    integer(c_int) function c_minimize_with(n, x, calcfg, user, conditions, params, report) &
        bind(C,name="boxpack_minimize_with")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout), optional :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_conditions), intent(in), optional :: conditions
      type(boxpack_ralg_params), intent(in), optional :: params
      type(boxpack_ralg_report), intent(inout), optional :: report
    end function
    subroutine c_result_free(result) bind(C,name="boxpack_result_free")
      import
      type(c_ptr), value :: result
    end subroutine
    pure integer(c_int) function c_result_dim(result) bind(C,name="boxpack_result_dim")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_count(result) bind(C,name="boxpack_result_count")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_status(result) bind(C,name="boxpack_result_status")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_stop_reason(result) bind(C,name="boxpack_result_stop_reason")
      import
      type(c_ptr), value :: result
    end function
    type(c_ptr) function c_result_message(result) bind(C,name="boxpack_result_message")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_score(result) bind(C,name="boxpack_result_score")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_bound(result) bind(C,name="boxpack_result_bound")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_volume(result) bind(C,name="boxpack_result_volume")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_lower_bound(result) bind(C,name="boxpack_result_lower_bound")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int64_t) function c_result_starts(result) bind(C,name="boxpack_result_starts")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_seconds(result) bind(C,name="boxpack_result_seconds")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_seconds_to_best(result) bind(C,name="boxpack_result_seconds_to_best")
      import
      type(c_ptr), value :: result
    end function
    type(c_ptr) function c_result_version(result) bind(C,name="boxpack_result_version")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_method(result) bind(C,name="boxpack_result_method")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int64_t) function c_result_seed(result) bind(C,name="boxpack_result_seed")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_ranks(result) bind(C,name="boxpack_result_ranks")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_threads(result) bind(C,name="boxpack_result_threads")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_container_count(result) bind(C,name="boxpack_result_container_count")
      import
      type(c_ptr), value :: result
    end function
    integer(c_int) function c_result_containers(result, types, sides, centers_of_gravity) &
        bind(C,name="boxpack_result_containers")
      import
      type(c_ptr), value :: result
      integer(c_int), intent(inout), optional :: types(*)
      real(c_double), intent(inout), optional :: sides(*)
      real(c_double), intent(inout), optional :: centers_of_gravity(*)
    end function
    integer(c_int) function c_result_container_of(result, container_of) bind(C,name="boxpack_result_container_of")
      import
      type(c_ptr), value :: result
      integer(c_int), intent(inout), optional :: container_of(*)
    end function
    integer(c_int) function c_result_steps(result, steps) bind(C,name="boxpack_result_steps")
      import
      type(c_ptr), value :: result
      integer(c_int), intent(inout), optional :: steps(*)
    end function
    integer(c_int) function c_result_bearings(result, problem, support, loads) bind(C,name="boxpack_result_bearings")
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: problem
      real(c_double), intent(inout), optional :: support(*)
      real(c_double), intent(inout), optional :: loads(*)
    end function
    integer(c_int) function c_result_survey(result, problem, loading_lengths, heaviest_metres, reaches, free_sizes, &
        axle_loads) bind(C,name="boxpack_result_survey")
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: problem
      real(c_double), intent(inout), optional :: loading_lengths(*)
      real(c_double), intent(inout), optional :: heaviest_metres(*)
      real(c_double), intent(inout), optional :: reaches(*)
      real(c_double), intent(inout), optional :: free_sizes(*)
      real(c_double), intent(inout), optional :: axle_loads(*)
    end function
    integer(c_int) function c_result_sides(result, sides) bind(C,name="boxpack_result_sides")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout), optional :: sides(*)
    end function
    integer(c_int) function c_result_centers(result, centers) bind(C,name="boxpack_result_centers")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout), optional :: centers(*)
    end function
    integer(c_int) function c_result_sizes(result, sizes) bind(C,name="boxpack_result_sizes")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout), optional :: sizes(*)
    end function
    integer(c_int) function c_result_turns(result, turns) bind(C,name="boxpack_result_turns")
      import
      type(c_ptr), value :: result
      integer(c_int), intent(inout), optional :: turns(*)
    end function
    integer(c_int) function c_result_center_of_gravity(result, center) bind(C,name="boxpack_result_center_of_gravity")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout), optional :: center(*)
    end function
    integer(c_int) function c_options_set_packing_observer(options, observer, user) &
        bind(C,name="boxpack_options_set_packing_observer")
      import
      type(c_ptr), value :: options
      type(c_funptr), value :: observer
      type(c_ptr), value :: user
    end function
#ifndef BOXPACK_NO_MPI
    integer(c_int) function c_solve_f(comm, problem, options, out) bind(C,name="boxpack_solve_f")
      import
      integer(c_int), value :: comm
      type(c_ptr), value :: problem
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function
#endif
    integer(c_int) function c_solve_local(problem, options, out) bind(C,name="boxpack_solve_local")
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_verify_report_init(report, size) bind(C,name="boxpack_verify_report_init")
      import
      type(boxpack_verify_report), intent(inout), optional :: report
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_verify(problem, sides, centers, sizes, report) bind(C,name="boxpack_verify")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: sides(*)
      real(c_double), intent(in), optional :: centers(*)
      real(c_double), intent(in), optional :: sizes(*)
      type(boxpack_verify_report), intent(inout), optional :: report
    end function
    integer(c_int) function c_verify_in_containers(problem, containers, types, sides, container_of, centers, sizes, &
        steps, report) bind(C,name="boxpack_verify_in_containers")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: containers
      integer(c_int), intent(in), optional :: types(*)
      real(c_double), intent(in), optional :: sides(*)
      integer(c_int), intent(in), optional :: container_of(*)
      real(c_double), intent(in), optional :: centers(*)
      real(c_double), intent(in), optional :: sizes(*)
      integer(c_int), intent(in), optional :: steps(*)
      type(boxpack_verify_report), intent(inout), optional :: report
    end function
    integer(c_int) function c_verify_in_containers_with(problem, containers, types, sides, container_of, centers, &
        sizes, turns, steps, report) bind(C,name="boxpack_verify_in_containers_with")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: containers
      integer(c_int), intent(in), optional :: types(*)
      real(c_double), intent(in), optional :: sides(*)
      integer(c_int), intent(in), optional :: container_of(*)
      real(c_double), intent(in), optional :: centers(*)
      real(c_double), intent(in), optional :: sizes(*)
      integer(c_int), intent(in), optional :: turns(*)
      integer(c_int), intent(in), optional :: steps(*)
      type(boxpack_verify_report), intent(inout), optional :: report
    end function
  end interface
end module
