! The constants and structs of boxpack.h, which documents them.
module boxpack_part_definitions
  use, intrinsic :: iso_c_binding, only: c_double, c_funptr, c_int, c_int64_t, c_null_funptr, c_size_t
  implicit none
  private :: c_double, c_funptr, c_int, c_int64_t, c_null_funptr, c_size_t

  integer(c_int), parameter :: BOXPACK_VERSION_MAJOR = 0
  integer(c_int), parameter :: BOXPACK_VERSION_MINOR = 1
  integer(c_int), parameter :: BOXPACK_VERSION_PATCH = 0

  integer(c_int), parameter :: BOXPACK_OK = 0
  integer(c_int), parameter :: BOXPACK_ERROR_ARGUMENT = -1
  integer(c_int), parameter :: BOXPACK_ERROR_TOO_LARGE = -2
  integer(c_int), parameter :: BOXPACK_ERROR_MEMORY = -3
  integer(c_int), parameter :: BOXPACK_ERROR_MPI = -4
  integer(c_int), parameter :: BOXPACK_ERROR_WRONG_MPI = -5
  integer(c_int), parameter :: BOXPACK_ERROR_CALLBACK = -6
  integer(c_int), parameter :: BOXPACK_ERROR_NOT_FINITE = -7
  integer(c_int), parameter :: BOXPACK_ERROR_UNBOUNDED = -8
  integer(c_int), parameter :: BOXPACK_ERROR_NO_PACKING = -9
  integer(c_int), parameter :: BOXPACK_ERROR_INTERNAL = -10

  integer(c_int), parameter :: BOXPACK_METHOD_AUTO = 0
  integer(c_int), parameter :: BOXPACK_METHOD_PAPER = 1

  integer(c_int), parameter :: BOXPACK_MAX_THREADS = 1024
  integer(c_int), parameter :: BOXPACK_MAX_DIM = 8
  integer(c_int), parameter :: BOXPACK_MAX_BOXES = 100000
  integer(c_int), parameter :: BOXPACK_MAX_PAIR_GAPS = 1000000
  integer(c_int), parameter :: BOXPACK_MAX_CONTAINER_TYPES = 1000
  integer(c_int), parameter :: BOXPACK_MAX_KEEP_OUT_ZONES = 100
  integer(c_int), parameter :: BOXPACK_MAX_LAYOUT_BOXES = 1000
  integer(c_int), parameter :: BOXPACK_MAX_LINKS = 1000000
  integer(c_int), parameter :: BOXPACK_MAX_VARIABLES = 10000
  integer(c_int), parameter :: BOXPACK_MAX_PAPER_VARIABLES = 2048

  integer(c_int), parameter :: BOXPACK_OBJECTIVE_VOLUME = 0
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_VALUE = 1
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_CONTAINERS = 2
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_CLEARANCE = 3
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_LINKS = 4
  integer(c_int), parameter :: BOXPACK_OBJECTIVE_COST = 5

  integer(c_int), parameter :: BOXPACK_FREE_CONTAINER = -1
  integer(c_int), parameter :: BOXPACK_UNLIMITED = -1
  integer(c_int), parameter :: BOXPACK_LEFT_OUT = -1

  integer(c_int), parameter :: BOXPACK_TURNS_NONE = 0
  integer(c_int), parameter :: BOXPACK_TURNS_UPRIGHT = 1
  integer(c_int), parameter :: BOXPACK_TURNS_ANY = 2

  integer(c_int), parameter :: BOXPACK_ISTOP_SMALL_GRADIENT = 2
  integer(c_int), parameter :: BOXPACK_ISTOP_SMALL_STEP = 3
  integer(c_int), parameter :: BOXPACK_ISTOP_ITERATION_LIMIT = 4
  integer(c_int), parameter :: BOXPACK_ISTOP_LONG_LINE_SEARCH = 5
  integer(c_int), parameter :: BOXPACK_ISTOP_STOPPED = 6
  integer(c_int), parameter :: BOXPACK_ISTOP_NOT_FINITE = 7
  integer(c_int), parameter :: BOXPACK_ISTOP_UNBOUNDED = 8
  integer(c_int), parameter :: BOXPACK_ISTOP_TARGET = 9

  integer(c_int), parameter :: BOXPACK_STATUS_OPTIMAL = 1
  integer(c_int), parameter :: BOXPACK_STATUS_FEASIBLE = 2
  integer(c_int), parameter :: BOXPACK_STATUS_INFEASIBLE = 3
  integer(c_int), parameter :: BOXPACK_STATUS_NOT_FOUND = 4

  integer(c_int), parameter :: BOXPACK_STOP_RUNNING = 0
  integer(c_int), parameter :: BOXPACK_STOP_PROOF = 1
  integer(c_int), parameter :: BOXPACK_STOP_TARGET = 2
  integer(c_int), parameter :: BOXPACK_STOP_TIME_LIMIT = 3
  integer(c_int), parameter :: BOXPACK_STOP_MAX_STARTS = 4
  integer(c_int), parameter :: BOXPACK_STOP_CALLBACK = 5

  ! C's INFINITY, which frees an axis or lifts a limit.
  real(c_double), parameter :: BOXPACK_INFINITY = transfer(int(z'7FF0000000000000', c_int64_t), 0.0_c_double)
  ! C's NAN, which leaves an axis of a fixed box free.
  real(c_double), parameter :: BOXPACK_NAN = transfer(int(z'7FF8000000000000', c_int64_t), 0.0_c_double)

  ! Fill it with boxpack_ralg_params_init, then change what you need.
  type, bind(C) :: boxpack_ralg_params
    integer(c_size_t) :: size = 0
    real(c_double) :: alpha, h0, q1, q2, epsg, epsx
    integer(c_int) :: nh, maxitn
    ! A structure constructor may end here. These are the bits of minus infinity.
    real(c_double) :: target = transfer(-2_c_int64_t**52, 0.0_c_double)
    type(c_funptr) :: progress = c_null_funptr
    integer(c_int) :: threads = 1
    integer(c_int) :: initialized = 1
  end type

  ! The routine that fills a report also prepares it.
  type, bind(C) :: boxpack_ralg_report
    integer(c_size_t) :: size
    real(c_double) :: f
    integer(c_int64_t) :: ncalls
    integer(c_int) :: itn, istop
  end type

  type, bind(C) :: boxpack_multistart_report
    integer(c_size_t) :: size
    real(c_double) :: f
    integer(c_int64_t) :: starts, best_start
    real(c_double) :: seconds, seconds_to_best
    integer(c_int64_t) :: ncalls
    integer(c_int) :: itn, istop, stop_reason, reserved
  end type

  type, bind(C) :: boxpack_verify_report
    integer(c_size_t) :: size
    real(c_double) :: wall, pair, balance, side
    integer(c_int) :: valid, reserved
    real(c_double) :: fixed, support, load, payload, score
  end type
end module
