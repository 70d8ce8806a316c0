! Minimises a nonsmooth function with many local minima: one run of the r-algorithm, then many on all ranks.
module ripples
  implicit none
contains
  ! The least value is 0, at the origin.
  integer function calcfg(x, f, g)
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: f, g(:)
    f = sum(abs(x) + 5*abs(sin(x)))
    g = sign(1d0, x) + 5*sign(1d0, sin(x))*cos(x)
    calcfg = 0
  end function
end module

program multistart
  use mpi_f08
  use boxpack
  use ripples
  implicit none
  type(boxpack_ralg_params) :: params
  type(boxpack_ralg_report) :: one
  type(boxpack_multistart_report) :: many
  type(boxpack_options) :: options
  double precision :: x(2)
  integer :: rank

  call MPI_Init()
  call boxpack_ralg_params_init(params)
  params%h0 = 0.1d0
  params%epsx = 1d-9

  x = [9d0, -6d0]
  call boxpack_ralg(x, calcfg, params, one)

  call boxpack_options_create(options)
  call boxpack_options_set_ralg_params(options, params)
  call boxpack_options_set_max_starts(options, 1000)
  call boxpack_multistart(MPI_COMM_WORLD, x, calcfg, [-10d0, -10d0], [10d0, 10d0], options=options, report=many)
  call boxpack_options_free(options)

  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  if (rank == 0) print "('one start: ', f9.6, /, i0, ' starts: ', f9.6)", one%f, many%starts, many%f
  call MPI_Finalize()
  ! The one start ends in the nearest ripple, at (3 pi, -2 pi).
  if (abs(one%f - 5*acos(-1d0)) > 1d-6) error stop "the r-algorithm missed the local minimum"
  if (many%f > 1d-6 .or. maxval(abs(x)) > 1d-6) error stop "the multistart missed the minimum"
end program
