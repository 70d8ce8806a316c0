! Packs table 2 of Berezovskyi, Lykhovyd and Stetsyuk (2023) by the default search, in a code that has `use mpi_f08`.
program paper_table2
  use mpi_f08
  use boxpack
  implicit none
  type(boxpack_problem) :: problem
  double precision :: sizes(3, 10)

  sizes(1, :) = [4, 2, 2, 6, 6, 3, 3, 2, 2, 2]
  sizes(2, :) = [5, 7, 7, 4, 4, 4, 4, 12, 12, 12]
  sizes(3, :) = 1.5d0

  call MPI_Init()
  call boxpack_problem_create(sizes, problem)
  call pack_within("no balance", 288d0)
  call boxpack_problem_set_balance(problem, spread(1d-6, 1, 3))
  call pack_within("weight = volume", 288d0)
  call boxpack_problem_set_weights(problem, spread(1d0, 1, 10))
  call pack_within("unit weights", 298.89d0)
  call boxpack_problem_free(problem)
  call MPI_Finalize()

contains

  subroutine pack_within(title, volume)
    character(*), intent(in) :: title
    double precision, intent(in) :: volume
    type(boxpack_options) :: options
    type(boxpack_result) :: result
    type(boxpack_verify_report) :: report
    double precision :: sides(3), centers(3, 10)
    integer :: rank

    call boxpack_options_create(options)
    call boxpack_options_set_target(options, volume*(1 + 1d-9))
    call boxpack_options_set_time_limit(options, 120d0)
    call boxpack_solve(MPI_COMM_WORLD, problem, options, result)

    call MPI_Comm_rank(MPI_COMM_WORLD, rank)
    if (rank == 0) print "(a, ': volume ', f0.2)", title, boxpack_result_volume(result)
    call boxpack_result_sides(result, sides)
    call boxpack_result_centers(result, centers)
    call boxpack_verify(problem, sides, centers, report)
    if (report%valid == 0) error stop "the packing is not valid"
    if (product(sides) > volume*(1 + 1d-9)) error stop "the volume is too large"

    call boxpack_result_free(result)
    call boxpack_options_free(options)
  end subroutine

end program
