! The result of a packing run.
module boxpack_part_result
  use boxpack_part_c
  use boxpack_part_errors
  use boxpack_part_problem, only: boxpack_problem
  implicit none
  private
  public :: boxpack_result_free, boxpack_result_dim, boxpack_result_count, boxpack_result_status
  public :: boxpack_result_stop_reason, boxpack_result_message, boxpack_result_volume, boxpack_result_lower_bound
  public :: boxpack_result_starts, boxpack_result_seconds, boxpack_result_seconds_to_best
  public :: boxpack_result_sides, boxpack_result_centers, boxpack_result_sizes, boxpack_result_center_of_gravity
  public :: boxpack_result_score, boxpack_result_bound, boxpack_result_container_count, boxpack_result_containers
  public :: boxpack_result_container_of, boxpack_result_steps, boxpack_result_bearings, boxpack_result_survey
  public :: boxpack_result_version, boxpack_result_method, boxpack_result_seed, boxpack_result_ranks
  public :: boxpack_result_threads, boxpack_result_turns

  type, public :: boxpack_result
    type(c_ptr) :: handle = c_null_ptr
  end type

contains

  subroutine boxpack_result_free(result)
    type(boxpack_result), intent(inout) :: result
    call c_result_free(result%handle)
    result%handle = c_null_ptr
  end subroutine

  pure integer function boxpack_result_dim(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_dim = c_result_dim(result%handle)
  end function

  pure integer function boxpack_result_count(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_count = c_result_count(result%handle)
  end function

  pure integer function boxpack_result_status(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_status = c_result_status(result%handle)
  end function

  pure integer function boxpack_result_stop_reason(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_stop_reason = c_result_stop_reason(result%handle)
  end function

  pure integer(c_int64_t) function boxpack_result_starts(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_starts = c_result_starts(result%handle)
  end function

  pure integer function boxpack_result_container_count(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_container_count = c_result_container_count(result%handle)
  end function

  pure real(c_double) function boxpack_result_score(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_score = c_result_score(result%handle)
  end function

  pure real(c_double) function boxpack_result_bound(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_bound = c_result_bound(result%handle)
  end function

  pure real(c_double) function boxpack_result_volume(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_volume = c_result_volume(result%handle)
  end function

  pure real(c_double) function boxpack_result_lower_bound(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_lower_bound = c_result_lower_bound(result%handle)
  end function

  pure real(c_double) function boxpack_result_seconds(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_seconds = c_result_seconds(result%handle)
  end function

  pure real(c_double) function boxpack_result_seconds_to_best(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_seconds_to_best = c_result_seconds_to_best(result%handle)
  end function

  function boxpack_result_message(result) result(text)
    type(boxpack_result), intent(in) :: result
    character(:), allocatable :: text
    text = from_c_string(c_result_message(result%handle))
  end function

  function boxpack_result_version(result) result(text)
    type(boxpack_result), intent(in) :: result
    character(:), allocatable :: text
    text = from_c_string(c_result_version(result%handle))
  end function

  pure integer function boxpack_result_method(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_method = c_result_method(result%handle)
  end function

  pure integer(c_int64_t) function boxpack_result_seed(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_seed = c_result_seed(result%handle)
  end function

  pure integer function boxpack_result_ranks(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_ranks = c_result_ranks(result%handle)
  end function

  pure integer function boxpack_result_threads(result)
    type(boxpack_result), intent(in) :: result
    boxpack_result_threads = c_result_threads(result%handle)
  end function

  pure function dim_and_count(result) result(extents)
    type(boxpack_result), intent(in) :: result
    integer :: extents(2)
    extents = [boxpack_result_dim(result), boxpack_result_count(result)]
  end function

  subroutine boxpack_result_sides(result, sides, stat)
    type(boxpack_result), intent(in) :: result
    real(c_double), intent(out) :: sides(:)
    integer, intent(out), optional :: stat
    if (misshapen("sides", shape(sides), [boxpack_result_dim(result)], "one for each axis", stat)) return
    call finish(c_result_sides(result%handle, sides), stat)
  end subroutine

  subroutine boxpack_result_centers(result, centers, stat)
    type(boxpack_result), intent(in) :: result
    real(c_double), intent(out) :: centers(:, :)
    integer, intent(out), optional :: stat
    if (misshapen("centers", shape(centers), dim_and_count(result), "which is (dim, count)", stat)) return
    call finish(c_result_centers(result%handle, centers), stat)
  end subroutine

  subroutine boxpack_result_sizes(result, sizes, stat)
    type(boxpack_result), intent(in) :: result
    real(c_double), intent(out) :: sizes(:, :)
    integer, intent(out), optional :: stat
    if (misshapen("sizes", shape(sizes), dim_and_count(result), "which is (dim, count)", stat)) return
    call finish(c_result_sizes(result%handle, sizes), stat)
  end subroutine

  ! turns(k, i) is the given edge of box i that lies along axis k, and negative if it is reversed.
  subroutine boxpack_result_turns(result, turns, stat)
    type(boxpack_result), intent(in) :: result
    integer(c_int), intent(out) :: turns(:, :)
    integer, intent(out), optional :: stat
    if (misshapen("turns", shape(turns), dim_and_count(result), "which is (dim, count)", stat)) return
    call finish(c_result_turns(result%handle, turns), stat)
  end subroutine

  subroutine boxpack_result_center_of_gravity(result, center, stat)
    type(boxpack_result), intent(in) :: result
    real(c_double), intent(out) :: center(:)
    integer, intent(out), optional :: stat
    if (misshapen("center", shape(center), [boxpack_result_dim(result)], "one for each axis", stat)) return
    call finish(c_result_center_of_gravity(result%handle, center), stat)
  end subroutine

  ! types(n), counted from 1, sides(dim, n) and centers_of_gravity(dim, n), for boxpack_result_container_count.
  subroutine boxpack_result_containers(result, types, sides, centers_of_gravity, stat)
    type(boxpack_result), intent(in) :: result
    integer(c_int), intent(out), optional :: types(:)
    real(c_double), intent(out), optional :: sides(:, :), centers_of_gravity(:, :)
    integer, intent(out), optional :: stat
    character(*), parameter :: rule = "which is (dim, container count)"
    integer :: needed(2)
    integer(c_int) :: code
    code = c_result_containers(result%handle)
    if (code == BOXPACK_OK) then
      needed = [boxpack_result_dim(result), boxpack_result_container_count(result)]
      if (present(types)) then
        if (misshapen("types", shape(types), needed(2:), "one for each container", stat)) return
      end if
      if (present(sides)) then
        if (misshapen("sides", shape(sides), needed, rule, stat)) return
      end if
      if (present(centers_of_gravity)) then
        if (misshapen("centers_of_gravity", shape(centers_of_gravity), needed, rule, stat)) return
      end if
      code = c_result_containers(result%handle, types, sides, centers_of_gravity)
      if (present(types)) types(:needed(2)) = from_one(types(:needed(2)))
    end if
    call finish(code, stat)
  end subroutine

  logical function not_per_box(result, name, given, stat)
    type(boxpack_result), intent(in) :: result
    character(*), intent(in) :: name
    integer, intent(in) :: given(1)
    integer, intent(out), optional :: stat
    not_per_box = misshapen(name, given, [boxpack_result_count(result)], "one for each box", stat)
  end function

  ! Counted from 1, or BOXPACK_LEFT_OUT.
  subroutine boxpack_result_container_of(result, container_of, stat)
    type(boxpack_result), intent(in) :: result
    integer(c_int), intent(out) :: container_of(:)
    integer, intent(out), optional :: stat
    integer(c_int) :: code
    if (not_per_box(result, "container_of", shape(container_of), stat)) return
    code = c_result_container_of(result%handle, container_of)
    if (code == BOXPACK_OK) container_of = from_one(container_of)
    call finish(code, stat)
  end subroutine

  ! Counted from 1, or -1.
  subroutine boxpack_result_steps(result, steps, stat)
    type(boxpack_result), intent(in) :: result
    integer(c_int), intent(out) :: steps(:)
    integer, intent(out), optional :: stat
    integer(c_int) :: code
    if (not_per_box(result, "steps", shape(steps), stat)) return
    code = c_result_steps(result%handle, steps)
    if (code == BOXPACK_OK) steps = from_one(steps)
    call finish(code, stat)
  end subroutine

  subroutine boxpack_result_bearings(result, problem, support, loads, stat)
    type(boxpack_result), intent(in) :: result
    type(boxpack_problem), intent(in) :: problem
    real(c_double), intent(out), optional :: support(:), loads(:)
    integer, intent(out), optional :: stat
    if (present(support)) then
      if (not_per_box(result, "support", shape(support), stat)) return
    end if
    if (present(loads)) then
      if (not_per_box(result, "loads", shape(loads), stat)) return
    end if
    call finish(c_result_bearings(result%handle, problem%handle, support, loads), stat)
  end subroutine

  subroutine boxpack_result_survey(result, problem, loading_lengths, heaviest_metres, reaches, free_sizes, &
                                   axle_loads, stat)
    type(boxpack_result), intent(in) :: result
    type(boxpack_problem), intent(in) :: problem
    real(c_double), intent(out), optional :: loading_lengths(:), heaviest_metres(:), reaches(:)
    real(c_double), intent(out), optional :: free_sizes(:, :), axle_loads(:, :)
    integer, intent(out), optional :: stat
    character(*), parameter :: each = "one for each container"
    integer :: n
    integer(c_int) :: code
    code = c_result_containers(result%handle)
    if (code == BOXPACK_OK) then
      n = boxpack_result_container_count(result)
      if (present(loading_lengths)) then
        if (misshapen("loading_lengths", shape(loading_lengths), [n], each, stat)) return
      end if
      if (present(heaviest_metres)) then
        if (misshapen("heaviest_metres", shape(heaviest_metres), [n], each, stat)) return
      end if
      if (present(reaches)) then
        if (misshapen("reaches", shape(reaches), [n], each, stat)) return
      end if
      if (present(free_sizes)) then
        if (misshapen("free_sizes", shape(free_sizes), [boxpack_result_dim(result), n], &
                      "which is (dim, container count)", stat)) return
      end if
      if (present(axle_loads)) then
        if (misshapen("axle_loads", shape(axle_loads), [2, n], "which is (2, container count)", stat)) return
      end if
      code = c_result_survey(result%handle, problem%handle, loading_lengths, heaviest_metres, reaches, free_sizes, &
                             axle_loads)
    end if
    call finish(code, stat)
  end subroutine

end module
