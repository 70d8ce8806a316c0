! Problem files, tables, results and pictures. Trailing blanks of a path do not count. In JSON, boxes count from 0.
module boxpack_part_files
  use boxpack_part_c
  use boxpack_part_errors
  use boxpack_part_problem, only: boxpack_problem
  use boxpack_part_result, only: boxpack_result
  use boxpack_part_options, only: boxpack_options
  implicit none
  private
  public :: boxpack_problem_read, boxpack_problem_parse, boxpack_problem_notes, boxpack_problem_apply
  public :: boxpack_problem_keep, boxpack_problem_write, boxpack_problem_json
  public :: boxpack_result_read, boxpack_result_write, boxpack_result_json, boxpack_result_draw
  public :: boxpack_options_set_checkpoint, boxpack_options_resume

  ! `loaded` has, for the result's first containers, how many boxes of each are aboard. Without it, all are.
  interface boxpack_problem_keep
    module procedure keep_all, keep_loaded
  end interface

contains

  pure function terminated(text)
    character(*), intent(in) :: text
    character(kind=c_char, len=len_trim(text) + 1) :: terminated
    terminated = trim(text)//c_null_char
  end function

  ! Copies and frees the text that a C call has made, and hands its code to the caller.
  subroutine finish_text(code, made, text, stat)
    integer(c_int), intent(in) :: code
    type(c_ptr), intent(in) :: made
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    text = ""
    if (code == BOXPACK_OK) text = from_c_string(made)
    call c_text_free(made)
    call finish(code, stat)
  end subroutine

  subroutine boxpack_problem_read(path, problem, reading, stat)
    character(*), intent(in) :: path
    type(boxpack_problem), intent(out) :: problem
    character(*), intent(in), optional :: reading
    integer, intent(out), optional :: stat
    if (present(reading)) then
      call finish(c_problem_read(terminated(path), terminated(reading), problem%handle), stat)
    else
      call finish(c_problem_read(terminated(path), terminated("{}"), problem%handle), stat)
    end if
  end subroutine

  subroutine boxpack_problem_parse(text, problem, reading, stat)
    character(*), intent(in) :: text
    type(boxpack_problem), intent(out) :: problem
    character(*), intent(in), optional :: reading
    integer, intent(out), optional :: stat
    if (present(reading)) then
      call finish(c_problem_parse(terminated(text), terminated(reading), problem%handle), stat)
    else
      call finish(c_problem_parse(terminated(text), terminated("{}"), problem%handle), stat)
    end if
  end subroutine

  function boxpack_problem_notes(problem) result(text)
    type(boxpack_problem), intent(in) :: problem
    character(:), allocatable :: text
    text = from_c_string(c_problem_notes(problem%handle))
  end function

  subroutine boxpack_problem_apply(problem, json, stat)
    type(boxpack_problem), intent(inout) :: problem
    character(*), intent(in) :: json
    integer, intent(out), optional :: stat
    call finish(c_problem_apply(problem%handle, terminated(json)), stat)
  end subroutine

  subroutine keep_all(problem, path, stat)
    type(boxpack_problem), intent(inout) :: problem
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    call finish(c_problem_keep(problem%handle, terminated(path), 0_c_int), stat)
  end subroutine

  ! An empty array may have no address, and then reads as absent. So `loaded` is not optional, and is passed on longer.
  subroutine keep_loaded(problem, path, loaded, stat)
    type(boxpack_problem), intent(inout) :: problem
    character(*), intent(in) :: path
    integer(c_int), intent(in) :: loaded(:)
    integer, intent(out), optional :: stat
    call finish(c_problem_keep(problem%handle, terminated(path), size(loaded, kind=c_int), [loaded, 0_c_int]), stat)
  end subroutine

  subroutine boxpack_problem_write(problem, path, stat)
    type(boxpack_problem), intent(in) :: problem
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    call finish(c_problem_write(problem%handle, terminated(path)), stat)
  end subroutine

  subroutine boxpack_problem_json(problem, text, stat)
    type(boxpack_problem), intent(in) :: problem
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: made
    integer(c_int) :: code
    code = c_problem_json(problem%handle, made)
    call finish_text(code, made, text, stat)
  end subroutine

  subroutine boxpack_result_read(path, problem, result, stat)
    character(*), intent(in) :: path
    type(boxpack_problem), intent(in) :: problem
    type(boxpack_result), intent(out) :: result
    integer, intent(out), optional :: stat
    call finish(c_result_read(terminated(path), problem%handle, result%handle), stat)
  end subroutine

  subroutine boxpack_result_write(result, problem, path, stat)
    type(boxpack_result), intent(in) :: result
    type(boxpack_problem), intent(in) :: problem
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    call finish(c_result_write(result%handle, problem%handle, terminated(path)), stat)
  end subroutine

  subroutine boxpack_result_json(result, problem, text, stat)
    type(boxpack_result), intent(in) :: result
    type(boxpack_problem), intent(in) :: problem
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: made
    integer(c_int) :: code
    code = c_result_json(result%handle, problem%handle, made)
    call finish_text(code, made, text, stat)
  end subroutine

  subroutine boxpack_result_draw(result, problem, path, stat)
    type(boxpack_result), intent(in) :: result
    type(boxpack_problem), intent(in) :: problem
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    call finish(c_result_draw(result%handle, problem%handle, terminated(path)), stat)
  end subroutine

  ! Without `path`, no checkpoint is kept.
  subroutine boxpack_options_set_checkpoint(options, path, stat)
    type(boxpack_options), intent(inout) :: options
    character(*), intent(in), optional :: path
    integer, intent(out), optional :: stat
    if (present(path)) then
      call finish(c_options_set_checkpoint(options%handle, terminated(path)), stat)
    else
      call finish(c_options_set_checkpoint(options%handle), stat)
    end if
  end subroutine

  subroutine boxpack_options_resume(options, earlier, stat)
    type(boxpack_options), intent(inout) :: options
    type(boxpack_result), intent(in) :: earlier
    integer, intent(out), optional :: stat
    call finish(c_options_resume(options%handle, earlier%handle), stat)
  end subroutine

end module
