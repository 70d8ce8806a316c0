! Succeeds if the program's own MPI works, and boxpack says that it was built for another.
program solve
  use MPI_MODULE
  use boxpack
  implicit none
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: result
  integer :: stat, ranks, ierror

  call MPI_Init(ierror)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, ierror)
  call boxpack_solve(MPI_COMM_WORLD, problem, options, result, stat)
  print "(a)", boxpack_last_error()
  call MPI_Finalize(ierror)
  if (ranks /= 2 .or. stat /= BOXPACK_ERROR_WRONG_MPI) error stop
end program
