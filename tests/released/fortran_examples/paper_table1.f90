! Packs table 1 of Berezovskyi, Lykhovyd and Stetsyuk (2023) by the paper's method, in a code that has `use mpi`.
program paper_table1
  use mpi
  use boxpack
  implicit none
  double precision, parameter :: sizes(3, 4) = reshape([8, 25, 6, 20, 10, 5, 7, 16, 3, 12, 15, 6]*1d0, [3, 4])
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  integer :: rank, ierror

  call MPI_Init(ierror)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, ierror)
  call boxpack_problem_create(sizes, problem)
  call boxpack_options_create(options)
  call boxpack_options_set_method(options, BOXPACK_METHOD_PAPER)
  call boxpack_options_set_time_limit(options, 120d0)

  call pack_to("no balance", 4368d0)
  call boxpack_problem_set_weights(problem, [1d0, 1d0, 1d0, 1d0])
  call boxpack_problem_set_balance(problem, [1d-6, 1d-6, 1d-6])
  call pack_to("unit weights", 4452d0)

  call boxpack_options_free(options)
  call boxpack_problem_free(problem)
  call MPI_Finalize(ierror)

contains

  subroutine pack_to(title, optimum)
    character(*), intent(in) :: title
    double precision, intent(in) :: optimum
    type(boxpack_result) :: result
    double precision :: sides(3), centers(3, 4)

    call boxpack_options_set_target(options, optimum*(1 + 1d-9))
    call boxpack_solve(MPI_COMM_WORLD, problem, options, result)
    call boxpack_result_sides(result, sides)
    call boxpack_result_centers(result, centers)
    call boxpack_result_free(result)
    if (rank == 0) then
      print "(a, ': volume ', f0.2, ', sides', 3f7.2)", title, product(sides), sides
      print "('  centre', 3f8.3)", centers
    end if
    if (abs(product(sides)/optimum - 1) > 1d-6) error stop "the volume is not the optimum"
  end subroutine

end program
