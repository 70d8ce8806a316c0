! The options of a packing run or a multistart, with their callbacks.
module boxpack_part_options
  use boxpack_part_c
  use boxpack_part_errors
  use boxpack_part_result, only: boxpack_result
  implicit none
  private
  public :: boxpack_progress, boxpack_multistart_progress
  public :: boxpack_options_create, boxpack_options_free, boxpack_options_set_method, boxpack_options_set_seed
  public :: boxpack_options_set_time_limit, boxpack_options_set_max_starts, boxpack_options_set_target
  public :: boxpack_options_set_threads, boxpack_options_set_penalties, boxpack_options_set_ralg_params
  public :: boxpack_options_set_start, boxpack_options_set_progress, boxpack_options_set_multistart_progress
  public :: boxpack_move, boxpack_observer, boxpack_options_set_move, boxpack_options_set_observer
  public :: boxpack_options_set_early_progress, boxpack_options_set_strict
  public :: boxpack_packing_observer, boxpack_options_set_packing_observer

  ! A non-zero value of any of them ends the run.
  abstract interface
    integer function boxpack_progress(best)
      import
      type(boxpack_result), intent(in) :: best
    end function
    ! `x` is empty while there is no point.
    integer function boxpack_multistart_progress(x, report)
      import
      real(c_double), intent(in) :: x(:)
      type(boxpack_multistart_report), intent(in) :: report
    end function
    ! Changes `x`, a good local minimum, into the point of a later start. A non-zero value is an error.
    integer function boxpack_move(seed, x)
      import
      integer(c_int64_t), intent(in) :: seed
      real(c_double), intent(inout) :: x(:)
    end function
    ! Sees where a start, counted from 0, ended.
    integer function boxpack_observer(start, x, report)
      import
      integer(c_int64_t), intent(in) :: start
      real(c_double), intent(in) :: x(:)
      type(boxpack_ralg_report), intent(in) :: report
    end function
    ! Sees one start of a packing run.
    integer function boxpack_packing_observer(strategy, report)
      import
      character(*), intent(in) :: strategy
      type(boxpack_start_report), intent(in) :: report
    end function
  end interface

  type :: watchers
    procedure(boxpack_progress), pointer, nopass :: solve => null()
    procedure(boxpack_multistart_progress), pointer, nopass :: multistart => null()
    procedure(boxpack_move), pointer, nopass :: move => null()
    procedure(boxpack_observer), pointer, nopass :: observer => null()
    procedure(boxpack_packing_observer), pointer, nopass :: packing_observer => null()
  end type

  type, public :: boxpack_options
    type(c_ptr) :: handle = c_null_ptr
    ! On the heap, since the library keeps its address.
    type(watchers), pointer, private :: callbacks => null()
  end type

  interface boxpack_options_set_seed
    module procedure set_seed_32, set_seed_64
  end interface
  interface boxpack_options_set_max_starts
    module procedure set_max_starts_32, set_max_starts_64
  end interface

contains

  subroutine boxpack_options_create(options, stat)
    type(boxpack_options), intent(out) :: options
    integer, intent(out), optional :: stat
    call finish(c_options_create(options%handle), stat)
  end subroutine

  subroutine boxpack_options_free(options)
    type(boxpack_options), intent(inout) :: options
    call c_options_free(options%handle)
    options%handle = c_null_ptr
    if (associated(options%callbacks)) deallocate (options%callbacks)
  end subroutine

  subroutine boxpack_options_set_method(options, method, stat)
    type(boxpack_options), intent(inout) :: options
    integer(c_int), intent(in) :: method
    integer, intent(out), optional :: stat
    call finish(c_options_set_method(options%handle, method), stat)
  end subroutine

  subroutine boxpack_options_set_threads(options, threads, stat)
    type(boxpack_options), intent(inout) :: options
    integer(c_int), intent(in) :: threads
    integer, intent(out), optional :: stat
    call finish(c_options_set_threads(options%handle, threads), stat)
  end subroutine

  subroutine boxpack_options_set_early_progress(options, is_on, stat)
    type(boxpack_options), intent(inout) :: options
    logical, intent(in) :: is_on
    integer, intent(out), optional :: stat
    call finish(c_options_set_early_progress(options%handle, merge(1_c_int, 0_c_int, is_on)), stat)
  end subroutine

  subroutine boxpack_options_set_strict(options, is_on, stat)
    type(boxpack_options), intent(inout) :: options
    logical, intent(in) :: is_on
    integer, intent(out), optional :: stat
    call finish(c_options_set_strict(options%handle, merge(1_c_int, 0_c_int, is_on)), stat)
  end subroutine

  subroutine set_seed_32(options, seed, stat)
    type(boxpack_options), intent(inout) :: options
    integer(c_int32_t), intent(in) :: seed
    integer, intent(out), optional :: stat
    call finish(c_options_set_seed(options%handle, int(seed, c_int64_t)), stat)
  end subroutine

  subroutine set_seed_64(options, seed, stat)
    type(boxpack_options), intent(inout) :: options
    integer(c_int64_t), intent(in) :: seed
    integer, intent(out), optional :: stat
    call finish(c_options_set_seed(options%handle, seed), stat)
  end subroutine

  subroutine set_max_starts_32(options, starts, stat)
    type(boxpack_options), intent(inout) :: options
    integer(c_int32_t), intent(in) :: starts
    integer, intent(out), optional :: stat
    call finish(c_options_set_max_starts(options%handle, int(starts, c_int64_t)), stat)
  end subroutine

  subroutine set_max_starts_64(options, starts, stat)
    type(boxpack_options), intent(inout) :: options
    integer(c_int64_t), intent(in) :: starts
    integer, intent(out), optional :: stat
    call finish(c_options_set_max_starts(options%handle, starts), stat)
  end subroutine

  subroutine boxpack_options_set_time_limit(options, seconds, stat)
    type(boxpack_options), intent(inout) :: options
    real(c_double), intent(in) :: seconds
    integer, intent(out), optional :: stat
    call finish(c_options_set_time_limit(options%handle, seconds), stat)
  end subroutine

  subroutine boxpack_options_set_target(options, target, stat)
    type(boxpack_options), intent(inout) :: options
    real(c_double), intent(in) :: target
    integer, intent(out), optional :: stat
    call finish(c_options_set_target(options%handle, target), stat)
  end subroutine

  subroutine boxpack_options_set_penalties(options, p1, p2, p3, stat)
    type(boxpack_options), intent(inout) :: options
    real(c_double), intent(in) :: p1, p2, p3
    integer, intent(out), optional :: stat
    call finish(c_options_set_penalties(options%handle, p1, p2, p3), stat)
  end subroutine

  ! Without params, the defaults return.
  subroutine boxpack_options_set_ralg_params(options, params, stat)
    type(boxpack_options), intent(inout) :: options
    type(boxpack_ralg_params), optional, intent(in) :: params
    integer, intent(out), optional :: stat
    call finish(c_options_set_ralg_params(options%handle, params), stat)
  end subroutine

  ! sides(dim), centers(dim, count), and sizes(dim, count) as turned. A count of 0 removes the packing.
  subroutine boxpack_options_set_start(options, sides, centers, sizes, stat)
    type(boxpack_options), intent(inout) :: options
    real(c_double), intent(in) :: sides(:), centers(:, :), sizes(:, :)
    integer, intent(out), optional :: stat
    integer(c_int) :: axes, boxes
    axes = size(centers, 1, c_int)
    boxes = size(centers, 2, c_int)
    if (misshapen("sides", shape(sides), [size(centers, 1)], "one for each axis of centers", stat)) return
    if (misshapen("sizes", shape(sizes), shape(centers), "that of centers", stat)) return
    call finish(c_options_set_start(options%handle, axes, boxes, sides, centers, sizes), stat)
  end subroutine

  ! Without `progress`, there is none.
  subroutine boxpack_options_set_progress(options, progress, stat)
    type(boxpack_options), intent(inout) :: options
    procedure(boxpack_progress), optional :: progress
    integer, intent(out), optional :: stat
    type(c_funptr) :: callback
    if (.not. associated(options%callbacks)) allocate (options%callbacks)
    callback = c_null_funptr
    if (present(progress)) then
      options%callbacks%solve => progress
      callback = c_funloc(call_progress)
    end if
    call finish(c_options_set_progress(options%handle, callback, c_loc(options%callbacks)), stat)
  end subroutine

  subroutine boxpack_options_set_multistart_progress(options, progress, stat)
    type(boxpack_options), intent(inout) :: options
    procedure(boxpack_multistart_progress), optional :: progress
    integer, intent(out), optional :: stat
    type(c_funptr) :: callback
    if (.not. associated(options%callbacks)) allocate (options%callbacks)
    callback = c_null_funptr
    if (present(progress)) then
      options%callbacks%multistart => progress
      callback = c_funloc(call_multistart_progress)
    end if
    call finish(c_options_set_multistart_progress(options%handle, callback, c_loc(options%callbacks)), stat)
  end subroutine

  ! Turns a multistart into basin hopping, or back without `move`.
  subroutine boxpack_options_set_move(options, move, stat)
    type(boxpack_options), intent(inout) :: options
    procedure(boxpack_move), optional :: move
    integer, intent(out), optional :: stat
    type(c_funptr) :: callback
    if (.not. associated(options%callbacks)) allocate (options%callbacks)
    callback = c_null_funptr
    if (present(move)) then
      options%callbacks%move => move
      callback = c_funloc(call_move)
    end if
    call finish(c_options_set_move(options%handle, callback, c_loc(options%callbacks)), stat)
  end subroutine

  subroutine boxpack_options_set_observer(options, observer, stat)
    type(boxpack_options), intent(inout) :: options
    procedure(boxpack_observer), optional :: observer
    integer, intent(out), optional :: stat
    type(c_funptr) :: callback
    if (.not. associated(options%callbacks)) allocate (options%callbacks)
    callback = c_null_funptr
    if (present(observer)) then
      options%callbacks%observer => observer
      callback = c_funloc(call_observer)
    end if
    call finish(c_options_set_observer(options%handle, callback, c_loc(options%callbacks)), stat)
  end subroutine

  subroutine boxpack_options_set_packing_observer(options, observer, stat)
    type(boxpack_options), intent(inout) :: options
    procedure(boxpack_packing_observer), optional :: observer
    integer, intent(out), optional :: stat
    type(c_funptr) :: callback
    if (.not. associated(options%callbacks)) allocate (options%callbacks)
    callback = c_null_funptr
    if (present(observer)) then
      options%callbacks%packing_observer => observer
      callback = c_funloc(call_packing_observer)
    end if
    call finish(c_options_set_packing_observer(options%handle, callback, c_loc(options%callbacks)), stat)
  end subroutine

  recursive integer(c_int) function call_packing_observer(strategy, report, user) bind(C, name="")
    type(c_ptr), value :: strategy, user
    type(boxpack_start_report), intent(in) :: report
    type(watchers), pointer :: callbacks
    call c_f_pointer(user, callbacks)
    call_packing_observer = merge(0_c_int, 1_c_int, callbacks%packing_observer(from_c_string(strategy), report) == 0)
  end function

  recursive integer(c_int) function call_move(n, seed, x, user) bind(C, name="")
    integer(c_int), value :: n
    integer(c_int64_t), value :: seed
    real(c_double), intent(inout) :: x(n)
    type(c_ptr), value :: user
    type(watchers), pointer :: callbacks
    call c_f_pointer(user, callbacks)
    call_move = merge(0_c_int, 1_c_int, callbacks%move(seed, x) == 0)
  end function

  recursive integer(c_int) function call_observer(n, start, x, report, user) bind(C, name="")
    integer(c_int), value :: n
    integer(c_int64_t), value :: start
    real(c_double), intent(in) :: x(n)
    type(boxpack_ralg_report), intent(in) :: report
    type(c_ptr), value :: user
    type(watchers), pointer :: callbacks
    call c_f_pointer(user, callbacks)
    call_observer = merge(0_c_int, 1_c_int, callbacks%observer(start, x, report) == 0)
  end function

  recursive integer(c_int) function call_progress(best, user) bind(C, name="")
    type(c_ptr), value :: best, user
    type(watchers), pointer :: callbacks
    call c_f_pointer(user, callbacks)
    call_progress = merge(0_c_int, 1_c_int, callbacks%solve(boxpack_result(best)) == 0)
  end function

  recursive integer(c_int) function call_multistart_progress(n, x, report, user) bind(C, name="")
    integer(c_int), value :: n
    real(c_double), intent(in), optional :: x(n)
    type(boxpack_multistart_report), intent(in) :: report
    type(c_ptr), value :: user
    type(watchers), pointer :: callbacks
    integer :: code
    call c_f_pointer(user, callbacks)
    if (present(x)) then
      code = callbacks%multistart(x, report)
    else
      code = callbacks%multistart([real(c_double) ::], report)
    end if
    call_multistart_progress = merge(0_c_int, 1_c_int, code == 0)
  end function

end module
