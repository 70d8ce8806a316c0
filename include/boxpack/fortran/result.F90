! The result of a packing run.
module boxpack_part_result
  use boxpack_part_c
  use boxpack_part_errors
  implicit none
  private
  public :: boxpack_result_free, boxpack_result_dim, boxpack_result_count, boxpack_result_status
  public :: boxpack_result_stop_reason, boxpack_result_message, boxpack_result_volume, boxpack_result_lower_bound
  public :: boxpack_result_starts, boxpack_result_seconds, boxpack_result_seconds_to_best
  public :: boxpack_result_sides, boxpack_result_centers, boxpack_result_sizes, boxpack_result_center_of_gravity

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

  subroutine boxpack_result_center_of_gravity(result, center, stat)
    type(boxpack_result), intent(in) :: result
    real(c_double), intent(out) :: center(:)
    integer, intent(out), optional :: stat
    if (misshapen("center", shape(center), [boxpack_result_dim(result)], "one for each axis", stat)) return
    call finish(c_result_center_of_gravity(result%handle, center), stat)
  end subroutine

end module
