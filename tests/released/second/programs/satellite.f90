! Lays out a satellite's bay on all ranks: a fixed tank, a duct kept clear, an offset centre of gravity, and the
! least moments of inertia. Lengths are in metres and masses in kilograms.
module bay
  implicit none
  integer, parameter :: units = 8
  character(11), parameter :: names(units) = [character(11) :: "tank", "battery", "computer", "wheels", &
                                              "transmitter", "camera", "gyroscope", "converter"]
  double precision, parameter :: edges(3, units) = reshape([40, 40, 45, 35, 25, 20, 30, 22, 12, 28, 28, 18, &
                                                            25, 18, 10, 50, 24, 24, 16, 16, 14, 32, 20, 15], &
                                                           [3, units])/100d0
  double precision, parameter :: masses(units) = [60, 24, 7, 16, 5, 19, 4, 9]
  ! The centre of gravity, from the middle of the bay.
  double precision, parameter :: goal(3) = [0.05d0, 0d0, -0.12d0]
  ! What the moment about each axis counts: the satellite turns most about the third.
  double precision, parameter :: importance(3) = [1, 1, 2]
contains
  ! The weighted sum of the moments of inertia about the goal, with each unit a solid box.
  integer function inertia(centers, sizes, f, g)
    double precision, intent(in) :: centers(:, :), sizes(:, :)
    double precision, intent(out) :: f, g(:, :)
    double precision :: factor(3), arm(3)
    integer :: i
    f = 0
    do i = 1, units
      ! Mass that lies out along one axis adds to the moments about the other two.
      factor = masses(i)*(sum(importance) - importance)
      arm = centers(:, i) - goal
      f = f + sum(factor*(arm**2 + sizes(:, i)**2/12))
      g(:, i) = 2*factor*arm
    end do
    inertia = 0
  end function
end module

program satellite
  use mpi_f08
  use boxpack
  use bay
  implicit none
  double precision, parameter :: sides(3) = [1.2d0, 1d0, 0.8d0]
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: result
  type(boxpack_verify_report) :: report
  double precision :: at(3, units), centers(3, units), sizes(3, units), moments
  integer :: rank, i

  call MPI_Init()
  call boxpack_problem_create(edges, problem)
  call boxpack_problem_set_objective(problem, BOXPACK_OBJECTIVE_COST)
  call boxpack_problem_add_container(problem, sides, 1, 1d0)
  call boxpack_problem_set_weights(problem, masses)
  call boxpack_problem_set_turns(problem, [BOXPACK_TURNS_NONE, (BOXPACK_TURNS_ANY, i=2, units)])
  call boxpack_problem_set_gap(problem, 0.02d0)
  at = BOXPACK_NAN
  at(:, 1) = [0.4d0, 0.3d0, 0d0]
  call boxpack_problem_set_fixed(problem, at)
  call boxpack_problem_add_keep_out(problem, 1, [0d0, 0.72d0, 0.2d0], [1.2d0, 0.1d0, 0.1d0])
  call boxpack_problem_set_balance(problem, [0.002d0, 0.002d0, 0.002d0])
  call boxpack_problem_set_balance_target(problem, goal)

  call boxpack_options_create(options)
  call boxpack_options_set_max_starts(options, 60)
  call boxpack_arrange(MPI_COMM_WORLD, problem, inertia, options, result)

  moments = boxpack_result_score(result)
  call boxpack_result_centers(result, centers)
  call boxpack_result_sizes(result, sizes)
  call boxpack_verify(problem, sides, centers, report, sizes)
  call boxpack_result_free(result)
  call boxpack_options_free(options)
  call boxpack_problem_free(problem)

  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  if (rank == 0) then
    print "('weighted moments: ', f0.3, ' kg m^2')", moments
    print "(a12, 3f8.3)", (trim(names(i)), centers(:, i), i=1, units)
  end if
  call MPI_Finalize()
  if (report%valid == 0) error stop "the layout is not valid"
  if (moments > 33.5d0) error stop "the layout is not as compact as it should be"
end program
