! The functions of boxpack.h for objectives, containers and the rules of loading, in the manner of c_interface.F90.
module boxpack_part_c_loading
  use, intrinsic :: iso_c_binding
  use boxpack_part_definitions
  implicit none

  interface
    integer(c_int) function c_problem_set_balance_target(problem, target) &
        bind(C, name="boxpack_problem_set_balance_target")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: target(*)
    end function
    integer(c_int) function c_problem_set_axis_gaps(problem, gaps) bind(C, name="boxpack_problem_set_axis_gaps")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: gaps(*)
    end function
    integer(c_int) function c_problem_set_axis_wall_gaps(problem, gaps) &
        bind(C, name="boxpack_problem_set_axis_wall_gaps")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: gaps(*)
    end function
    integer(c_int) function c_problem_set_values(problem, values) bind(C, name="boxpack_problem_set_values")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: values(*)
    end function
    integer(c_int) function c_problem_set_max_loads(problem, loads) bind(C, name="boxpack_problem_set_max_loads")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: loads(*)
    end function
    integer(c_int) function c_problem_set_fixed(problem, at) bind(C, name="boxpack_problem_set_fixed")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: at(*)
    end function
    integer(c_int) function c_problem_set_vertical(problem, vertical) bind(C, name="boxpack_problem_set_vertical")
      import
      type(c_ptr), value :: problem
      integer(c_int), intent(in) :: vertical(*)
    end function
    integer(c_int) function c_problem_set_stops(problem, stops) bind(C, name="boxpack_problem_set_stops")
      import
      type(c_ptr), value :: problem
      integer(c_int), intent(in) :: stops(*)
    end function
    integer(c_int) function c_problem_set_objective(problem, objective) bind(C, name="boxpack_problem_set_objective")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: objective
    end function
    integer(c_int) function c_problem_add_container(problem, sides, count, cost) &
        bind(C, name="boxpack_problem_add_container")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in) :: sides(*)
      integer(c_int), value :: count
      real(c_double), value :: cost
    end function
    integer(c_int) function c_problem_set_payload(problem, container, payload) &
        bind(C, name="boxpack_problem_set_payload")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: container
      real(c_double), value :: payload
    end function
    integer(c_int) function c_problem_add_keep_out(problem, container, at, size) &
        bind(C, name="boxpack_problem_add_keep_out")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: container
      real(c_double), intent(in) :: at(*), size(*)
    end function
    integer(c_int) function c_problem_add_link(problem, i, j, weight) bind(C, name="boxpack_problem_add_link")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: i, j
      real(c_double), value :: weight
    end function
    integer(c_int) function c_problem_set_support(problem, share) bind(C, name="boxpack_problem_set_support")
      import
      type(c_ptr), value :: problem
      real(c_double), value :: share
    end function

    integer(c_int) function c_verify_in_containers(problem, containers, types, sides, container_of, centers, &
        sizes, steps, report) bind(C, name="boxpack_verify_in_containers")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: containers
      integer(c_int), intent(in) :: types(*), container_of(*)
      real(c_double), intent(in) :: sides(*), centers(*)
      real(c_double), intent(in), optional :: sizes(*)
      integer(c_int), intent(in) :: steps(*)
      type(boxpack_verify_report), intent(inout) :: report
    end function
    integer(c_int) function c_options_set_start_in_containers(options, dim, count, containers, types, sides, &
        container_of, centers, sizes) bind(C, name="boxpack_options_set_start_in_containers")
      import
      type(c_ptr), value :: options
      integer(c_int), value :: dim, count, containers
      integer(c_int), intent(in) :: types(*), container_of(*)
      real(c_double), intent(in) :: sides(*), centers(*), sizes(*)
    end function

    pure real(c_double) function c_result_score(result) bind(C, name="boxpack_result_score")
      import
      type(c_ptr), value :: result
    end function
    pure real(c_double) function c_result_bound(result) bind(C, name="boxpack_result_bound")
      import
      type(c_ptr), value :: result
    end function
    pure integer(c_int) function c_result_container_count(result) bind(C, name="boxpack_result_container_count")
      import
      type(c_ptr), value :: result
    end function
    integer(c_int) function c_result_containers(result, types, sides, centers_of_gravity) &
        bind(C, name="boxpack_result_containers")
      import
      type(c_ptr), value :: result
      integer(c_int), intent(inout), optional :: types(*)
      real(c_double), intent(inout), optional :: sides(*), centers_of_gravity(*)
    end function
    integer(c_int) function c_result_container_of(result, container_of) bind(C, name="boxpack_result_container_of")
      import
      type(c_ptr), value :: result
      integer(c_int), intent(inout) :: container_of(*)
    end function
    integer(c_int) function c_result_steps(result, steps) bind(C, name="boxpack_result_steps")
      import
      type(c_ptr), value :: result
      integer(c_int), intent(inout) :: steps(*)
    end function
    integer(c_int) function c_result_bearings(result, problem, support, loads) bind(C, name="boxpack_result_bearings")
      import
      type(c_ptr), value :: result, problem
      real(c_double), intent(inout), optional :: support(*), loads(*)
    end function
  end interface

end module
