! The functions of boxpack.h as they are. Each has an interface body of its own: with a shared abstract
! interface, gfortran 12 passes VALUE arguments by address from the second call on.
module boxpack_part_c
  use, intrinsic :: iso_c_binding
  use boxpack_part_definitions
  implicit none

#ifndef BOXPACK_NO_MPI
  ! The MPI standard's own definition. Two BIND(C) types of one name and form are the same type,
  ! so this is mpi_f08's communicator, whether or not the MPI has that module.
  type, bind(C) :: MPI_Comm
    integer(c_int) :: MPI_VAL
  end type
#endif

  interface
    type(c_ptr) function c_version() bind(C, name="boxpack_version")
      import
    end function
    type(c_ptr) function c_mpi_name() bind(C, name="boxpack_mpi_name")
      import
    end function
    type(c_ptr) function c_last_error() bind(C, name="boxpack_last_error")
      import
    end function

    integer(c_int) function c_ralg_params_init(params, size) bind(C, name="boxpack_ralg_params_init")
      import
      type(c_ptr), value :: params
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_ralg_report_init(report, size) bind(C, name="boxpack_ralg_report_init")
      import
      type(c_ptr), value :: report
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_multistart_report_init(report, size) bind(C, name="boxpack_multistart_report_init")
      import
      type(c_ptr), value :: report
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_verify_report_init(report, size) bind(C, name="boxpack_verify_report_init")
      import
      type(c_ptr), value :: report
      integer(c_size_t), value :: size
    end function

    integer(c_int) function c_problem_create(dim, count, sizes, out) bind(C, name="boxpack_problem_create")
      import
      integer(c_int), value :: dim, count
      real(c_double), intent(in) :: sizes(*)
      type(c_ptr), intent(out) :: out
    end function
    subroutine c_problem_free(problem) bind(C, name="boxpack_problem_free")
      import
      type(c_ptr), value :: problem
    end subroutine
    pure integer(c_int) function c_problem_dim(problem) bind(C, name="boxpack_problem_dim")
      import
      type(c_ptr), value :: problem
    end function
    pure integer(c_int) function c_problem_count(problem) bind(C, name="boxpack_problem_count")
      import
      type(c_ptr), value :: problem
    end function
    integer(c_int) function c_problem_set_gap(problem, gap) bind(C, name="boxpack_problem_set_gap")
      import
      type(c_ptr), value :: problem
      real(c_double), value :: gap
    end function
    integer(c_int) function c_problem_set_weights(problem, weights) bind(C, name="boxpack_problem_set_weights")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: weights(*)
    end function
    integer(c_int) function c_problem_set_balance(problem, tolerance) bind(C, name="boxpack_problem_set_balance")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: tolerance(*)
    end function
    integer(c_int) function c_problem_set_gap_matrix(problem, gaps) bind(C, name="boxpack_problem_set_gap_matrix")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: gaps(*)
    end function
    integer(c_int) function c_problem_set_wall_gaps(problem, gaps) bind(C, name="boxpack_problem_set_wall_gaps")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: gaps(*)
    end function
    integer(c_int) function c_problem_set_pair_gap(problem, i, j, gap) bind(C, name="boxpack_problem_set_pair_gap")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: i, j
      real(c_double), value :: gap
    end function
    integer(c_int) function c_problem_set_side_limits(problem, min_sides, max_sides) &
        bind(C, name="boxpack_problem_set_side_limits")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: min_sides(*), max_sides(*)
    end function
    integer(c_int) function c_problem_set_turns(problem, turns) bind(C, name="boxpack_problem_set_turns")
      import
      type(c_ptr), value :: problem
      integer(c_int), intent(in) :: turns(*)
    end function
    integer(c_int) function c_verify(problem, sides, centers, sizes, report) bind(C, name="boxpack_verify")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: sides(*), centers(*)
      real(c_double), intent(in), optional :: sizes(*)
      type(boxpack_verify_report), intent(inout) :: report
    end function

    integer(c_int) function c_options_create(out) bind(C, name="boxpack_options_create")
      import
      type(c_ptr), intent(out) :: out
    end function
    subroutine c_options_free(options) bind(C, name="boxpack_options_free")
      import
      type(c_ptr), value :: options
    end subroutine
    integer(c_int) function c_options_set_method(options, method) bind(C, name="boxpack_options_set_method")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: method
    end function
    integer(c_int) function c_options_set_threads(options, threads) bind(C, name="boxpack_options_set_threads")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: threads
    end function
    integer(c_int) function c_options_set_seed(options, seed) bind(C, name="boxpack_options_set_seed")
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: seed
    end function
    integer(c_int) function c_options_set_max_starts(options, starts) bind(C, name="boxpack_options_set_max_starts")
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: starts
    end function
    integer(c_int) function c_options_set_time_limit(options, seconds) bind(C, name="boxpack_options_set_time_limit")
      import
      type(c_ptr), value :: options
      real(c_double), value :: seconds
    end function
    integer(c_int) function c_options_set_target(options, target) bind(C, name="boxpack_options_set_target")
      import
      type(c_ptr), value :: options
      real(c_double), value :: target
    end function
    integer(c_int) function c_options_set_progress(options, progress, user) bind(C, name="boxpack_options_set_progress")
      import
      type(c_ptr), value :: options, user
      type(c_funptr), value :: progress
    end function
    integer(c_int) function c_options_set_multistart_progress(options, progress, user) &
        bind(C, name="boxpack_options_set_multistart_progress")
      import
      type(c_ptr), value :: options, user
      type(c_funptr), value :: progress
    end function
    integer(c_int) function c_options_set_move(options, move, user) bind(C, name="boxpack_options_set_move")
      import
      type(c_ptr), value :: options, user
      type(c_funptr), value :: move
    end function
    integer(c_int) function c_options_set_observer(options, observer, user) bind(C, name="boxpack_options_set_observer")
      import
      type(c_ptr), value :: options, user
      type(c_funptr), value :: observer
    end function
    integer(c_int) function c_options_set_penalties(options, p1, p2, p3) bind(C, name="boxpack_options_set_penalties")
      import
      type(c_ptr), value :: options
      real(c_double), value :: p1, p2, p3
    end function
    integer(c_int) function c_options_set_ralg_params(options, params) bind(C, name="boxpack_options_set_ralg_params")
      import
      type(c_ptr), value :: options
      type(boxpack_ralg_params), intent(in), optional :: params
    end function
    integer(c_int) function c_options_set_start(options, dim, count, sides, centers, sizes) &
        bind(C, name="boxpack_options_set_start")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: dim, count
      real(c_double), intent(in) :: sides(*), centers(*), sizes(*)
    end function

    subroutine c_result_free(result) bind(C, name="boxpack_result_free")
      import
      type(c_ptr), value :: result
    end subroutine
    pure integer(c_int) function c_result_dim(result) bind(C, name="boxpack_result_dim")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_count(result) bind(C, name="boxpack_result_count")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_status(result) bind(C, name="boxpack_result_status")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_stop_reason(result) bind(C, name="boxpack_result_stop_reason")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_volume(result) bind(C, name="boxpack_result_volume")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_lower_bound(result) bind(C, name="boxpack_result_lower_bound")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_seconds(result) bind(C, name="boxpack_result_seconds")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_seconds_to_best(result) bind(C, name="boxpack_result_seconds_to_best")
      import
      type(c_ptr), value :: result
    end function
    integer(c_int) function c_result_sides(result, sides) bind(C, name="boxpack_result_sides")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout) :: sides(*)
    end function
    integer(c_int) function c_result_centers(result, centers) bind(C, name="boxpack_result_centers")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout) :: centers(*)
    end function
    integer(c_int) function c_result_sizes(result, sizes) bind(C, name="boxpack_result_sizes")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout) :: sizes(*)
    end function
    integer(c_int) function c_result_center_of_gravity(result, center) bind(C, name="boxpack_result_center_of_gravity")
      import
      type(c_ptr), value :: result
      real(c_double), intent(inout) :: center(*)
    end function
    type(c_ptr) function c_result_message(result) bind(C, name="boxpack_result_message")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int64_t) function c_result_starts(result) bind(C, name="boxpack_result_starts")
      import
      type(c_ptr), value :: result
    end function

    integer(c_int) function c_solve_local(problem, options, out) bind(C, name="boxpack_solve_local")
      import
      type(c_ptr), value :: problem, options
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_arrange_local(problem, cost, user, options, out) bind(C, name="boxpack_arrange_local")
      import
      type(c_ptr), value :: problem, user, options
      type(c_funptr), value :: cost
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_ralg(n, x, calcfg, user, params, report) bind(C, name="boxpack_ralg")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout) :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_ralg_params), intent(in), optional :: params
      type(boxpack_ralg_report), intent(inout), optional :: report
    end function
    integer(c_int) function c_minimize(n, x, calcfg, user, params, report) bind(C, name="boxpack_minimize")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout) :: x(*)
      type(c_funptr), value :: calcfg
      type(c_ptr), value :: user
      type(boxpack_ralg_params), intent(in), optional :: params
      type(boxpack_ralg_report), intent(inout), optional :: report
    end function
    integer(c_int) function c_multistart_local(n, x, lower, upper, calcfg, generator, user, options, report) &
        bind(C, name="boxpack_multistart_local")
      import
      integer(c_int), value :: n
      real(c_double), intent(inout) :: x(*)
      type(c_ptr), value :: lower, upper, user, options
      type(c_funptr), value :: calcfg, generator
      type(boxpack_multistart_report), intent(inout), optional :: report
    end function

#ifndef BOXPACK_NO_MPI
    integer(c_int) function c_solve_f(comm, problem, options, out) bind(C, name="boxpack_solve_f")
      import
      integer(c_int), value :: comm
      type(c_ptr), value :: problem, options
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_arrange_f(comm, problem, cost, user, options, out) bind(C, name="boxpack_arrange_f")
      import
      integer(c_int), value :: comm
      type(c_ptr), value :: problem, user, options
      type(c_funptr), value :: cost
      type(c_ptr), intent(out) :: out
    end function
    integer(c_int) function c_multistart_f(comm, n, x, lower, upper, calcfg, generator, user, options, report) &
        bind(C, name="boxpack_multistart_f")
      import
      integer(c_int), value :: comm, n
      real(c_double), intent(inout) :: x(*)
      type(c_ptr), value :: lower, upper, user, options
      type(c_funptr), value :: calcfg, generator
      type(boxpack_multistart_report), intent(inout), optional :: report
    end function
#endif
  end interface

contains

  function from_c_string(string) result(text)
    type(c_ptr), intent(in) :: string
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    interface
      integer(c_size_t) function strlen(string) bind(C)
        import
        type(c_ptr), value :: string
      end function
    end interface
    call c_f_pointer(string, letters, [strlen(string)])
    allocate (character(size(letters)) :: text)
    text = transfer(letters, text)
  end function

#ifndef BOXPACK_NO_MPI
  ! Never called. It makes the program link its own MPI's C library directly, and so load it before the one that
  ! boxpack needs. If the two differ, MPI_Init would otherwise mix them and crash before boxpack can say so.
  integer(c_int) function link_the_programs_mpi(flag)
    integer(c_int), intent(out) :: flag
    interface
      integer(c_int) function c_mpi_initialized(flag) bind(C, name="PMPI_Initialized")
        import
        integer(c_int), intent(out) :: flag
      end function
    end interface
    link_the_programs_mpi = c_mpi_initialized(flag)
  end function
#endif

end module
