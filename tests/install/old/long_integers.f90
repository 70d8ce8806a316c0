! Compiled with -fdefault-integer-8, which widens the handles of mpif.h. MPI's own routines still take 4 bytes.
program long_integers
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use boxpack
  implicit none
  include 'mpif.h'
  type(boxpack_problem) :: problem
  type(boxpack_options) :: options
  type(boxpack_result) :: result
  integer(c_int) :: ierror
  integer :: stat
  real(c_double) :: x(1)

  if (storage_size(MPI_COMM_WORLD) /= 64) error stop 1
  call MPI_Init(ierror)
  call boxpack_problem_create(reshape([real(c_double) :: 3, 1, 3, 2], [2, 2]), problem)
  call boxpack_problem_set_pair_gap(problem, 1, 2, 1.0_c_double)
  call boxpack_solve(MPI_COMM_WORLD, problem, options, result, stat)
  if (stat /= BOXPACK_OK .or. abs(boxpack_result_volume(result) - 12) > 1e-6) error stop 2

  call boxpack_options_create(options)
  call boxpack_options_set_max_starts(options, 2)
  call boxpack_multistart(MPI_COMM_WORLD, x, distance, [0.0_c_double], [9.0_c_double], options=options)
  if (abs(x(1) - 2) > 1e-3) error stop 3

  call boxpack_arrange(MPI_COMM_WORLD, problem, spread_out, options, result, stat)
  if (stat /= BOXPACK_ERROR_ARGUMENT .or. index(boxpack_last_error(), 'objective') == 0) error stop 4
  call MPI_Finalize(ierror)

contains

  integer function distance(at, f, g)
    real(c_double), intent(in) :: at(:)
    real(c_double), intent(out) :: f, g(:)
    f = abs(at(1) - 2)
    g = sign(1.0_c_double, at - 2)
    distance = 0
  end function

  integer function spread_out(centers, sizes, f, g)
    real(c_double), intent(in) :: centers(:, :), sizes(:, :)
    real(c_double), intent(out) :: f, g(:, :)
    f = sum(sizes * centers**2)
    g = 2 * sizes * centers
    spread_out = 0
  end function
end program
