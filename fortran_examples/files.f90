! Reads a problem file or a table, packs it on all ranks, and writes the result and a picture. The result is also the
! checkpoint, so a job that is killed leaves its best packing, and the next one carries on from it.
! Usage: mpirun -n 2 files PROBLEM RESULT PICTURE
program files
  use mpi
  use boxpack
  implicit none
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: earlier, result
  character(4096) :: paths(3)
  integer :: rank, ierror, stat, i

  if (command_argument_count() /= 3) error stop "Usage: files PROBLEM RESULT PICTURE"
  do i = 1, 3
    call get_command_argument(i, paths(i))
  end do
  call MPI_Init(ierror)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, ierror)

  ! Only rank 0's problem and options count, so only it touches a file.
  call boxpack_options_create(options)
  if (rank == 0) then
    call boxpack_problem_read(paths(1), problem)
    write (*, "(a)", advance="no") boxpack_problem_notes(problem)
    call boxpack_options_set_time_limit(options, 1d0)
    call boxpack_options_set_checkpoint(options, paths(2))
    call boxpack_result_read(paths(2), problem, earlier, stat)
    if (stat == BOXPACK_OK) call boxpack_options_resume(options, earlier)
  end if
  call boxpack_solve(MPI_COMM_WORLD, problem, options, result)
  if (rank == 0) then
    call boxpack_result_draw(result, problem, paths(3))
    call boxpack_result_write(result, problem, paths(2))
    print "('score ', g0.6)", boxpack_result_score(result)
  end if

  call boxpack_result_free(result)
  call boxpack_result_free(earlier)
  call boxpack_options_free(options)
  call boxpack_problem_free(problem)
  call MPI_Finalize(ierror)
end program
