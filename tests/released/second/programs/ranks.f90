! The Fortran module on both kinds of communicator: each half of a split gets its own answer, and none is left waiting.
program ranks
  use mpi_f08
  use support
  implicit none
  type(MPI_Comm) :: half
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: result
  double precision :: x(2), colour
  double precision, allocatable :: upper(:)
  integer :: rank

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_split(MPI_COMM_WORLD, mod(rank, 2), rank, half)
  colour = mod(rank, 2)
  options = starts_by_paper(5)

  ! Rank 2 is second in its half, and creates no problem.
  if (rank < 2) call boxpack_problem_create(reshape([2d0, 4 + colour], [1, 2]), problem)
  call boxpack_solve(half, problem, options, result)
  call check_close([boxpack_result_volume(result)], [6 + colour], "solve on an mpi_f08 communicator")
  call boxpack_result_free(result)
  call boxpack_solve(half%MPI_VAL, problem, options, result)
  call check_close([boxpack_result_volume(result)], [6 + colour], "solve on an integer communicator")
  call boxpack_result_free(result)

  x = 0
  call boxpack_multistart(half, x, cone, [0d0, 0d0], [5d0, 5d0], options=options)
  call check_close(x, [1d0, 2d0], "multistart on an mpi_f08 communicator")
  x = 0
  call boxpack_multistart(half%MPI_VAL, x, cone, generator=at_the_optimum, options=options)
  call check_close(x, [1d0, 2d0], "multistart on an integer communicator")

  allocate (upper(merge(1, 2, rank == 0)), source=5d0)
  call boxpack_multistart(MPI_COMM_WORLD, x, cone, [0d0, 0d0], upper, stat=stat)
  call refused(merge("upper", "lower", rank == 0))
  call boxpack_solve(MPI_COMM_NULL, problem, options, result, stat)
  call check(stat == BOXPACK_ERROR_MPI, "the null communicator")

  call boxpack_problem_free(problem)
  call boxpack_problem_create(reshape([2d0, 2d0], [1, 2]), problem)
  call boxpack_problem_set_objective(problem, BOXPACK_OBJECTIVE_COST)
  call boxpack_problem_add_container(problem, [10d0], 1, 1d0)
  call boxpack_options_set_method(options, BOXPACK_METHOD_AUTO)
  call boxpack_arrange(half%MPI_VAL, problem, inertia, options, result)
  call check_close([boxpack_result_score(result)], [2d0], "a cost on an integer communicator")
  call boxpack_result_free(result)
  call boxpack_arrange_local(problem, inertia, options, result)
  call check_close([boxpack_result_score(result)], [2d0], "a cost on one process")
  call boxpack_result_free(result)

  call boxpack_options_free(options)
  call boxpack_problem_free(problem)
  call MPI_Comm_free(half)
  call MPI_Finalize()
end program
