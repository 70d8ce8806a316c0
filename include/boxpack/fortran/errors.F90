! Failures: the library's, and those of shapes and indices, which only this module can see.
module boxpack_part_errors
  use, intrinsic :: iso_fortran_env, only: error_unit
  use boxpack_part_c
  implicit none
  private
  public :: boxpack_last_error, finish, refuse, misshapen, misnumbered, from_zero, from_one, forget_refusal, decimal

  ! The message of a refusal; blank if the library's own message is newer.
  character(200) :: refusal = ""
  !$omp threadprivate(refusal)

contains

  ! The message of the last call that failed. Indices in the library's messages count from 0.
  function boxpack_last_error() result(text)
    character(:), allocatable :: text
    text = trim(refusal)
    if (text == "") text = from_c_string(c_last_error())
  end function

  subroutine forget_refusal()
    if (refusal /= "") refusal = ""
  end subroutine

  subroutine deliver(code, stat)
    integer(c_int), intent(in) :: code
    integer, intent(out), optional :: stat
    character(:), allocatable :: text
    if (present(stat)) then
      stat = code
    else if (code /= BOXPACK_OK) then
      text = boxpack_last_error()
      write (error_unit, "(2a)") "boxpack: ", text
      error stop 1
    end if
  end subroutine

  ! Hands the code of a C call to the caller.
  subroutine finish(code, stat)
    integer(c_int), intent(in) :: code
    integer, intent(out), optional :: stat
    if (code /= BOXPACK_OK) call forget_refusal()
    call deliver(code, stat)
  end subroutine

  subroutine refuse(text, stat)
    character(*), intent(in) :: text
    integer, intent(out), optional :: stat
    refusal = text
    call deliver(BOXPACK_ERROR_ARGUMENT, stat)
  end subroutine

  ! Refuses an array of another shape than needed. A NULL handle needs zeros; that fault is the library's to name.
  logical function misshapen(name, given, needed, rule, stat)
    character(*), intent(in) :: name, rule
    integer, intent(in) :: given(:), needed(:)
    integer, intent(out), optional :: stat
    misshapen = any(given /= needed) .and. any(needed /= 0)
    if (.not. misshapen) return
    call refuse(name//" has shape ("//decimal(given)//"); it needs ("//decimal(needed)//"), "//rule, stat)
  end function

  ! Refuses numbers that do not count from 1, but for -1 if that has a name, `none`.
  logical function misnumbered(name, numbers, none, stat)
    character(*), intent(in) :: name, none
    integer, intent(in) :: numbers(:)
    integer, intent(out), optional :: stat
    integer :: at
    at = findloc(numbers < 1 .and. (numbers /= -1 .or. none == ""), .true., 1)
    misnumbered = at > 0
    if (.not. misnumbered) return
    if (none == "") then
      call refuse(name//" has the number "//decimal([numbers(at)])//"; it must count from 1", stat)
    else
      call refuse(name//" has the number "//decimal([numbers(at)])//"; it must count from 1, or be "//none, stat)
    end if
  end function

  ! A number as C counts it. -1 means "none" in both languages.
  elemental integer(c_int) function from_zero(number)
    integer, intent(in) :: number
    from_zero = int(max(number, 0) - 1, c_int)
  end function

  elemental integer(c_int) function from_one(number)
    integer(c_int), intent(in) :: number
    from_one = merge(number, number + 1_c_int, number < 0)
  end function

  function decimal(numbers) result(text)
    integer, intent(in) :: numbers(:)
    character(:), allocatable :: text
    character(50) :: buffer
    write (buffer, '(*(i0, :, ", "))') numbers
    text = trim(buffer)
  end function

end module
