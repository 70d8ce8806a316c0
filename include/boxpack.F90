! boxpack for Fortran 2018: `use boxpack`. boxpack.h states the rules of each call.
!
! A routine that can fail is a subroutine with an optional last argument `stat`, which gets BOXPACK_OK or a
! BOXPACK_ERROR_*. Without `stat`, a failure prints boxpack_last_error() and stops the program, as ALLOCATE does.
!
! This file compiles all the parts. Their modules, named boxpack_part_*, are not for direct use.

#include "boxpack_config.h"

#include "boxpack/fortran/header.F90"
#include "boxpack/fortran/c_support.F90"
#include "boxpack/fortran/errors.F90"
#include "boxpack/fortran/problem.F90"
#include "boxpack/fortran/result.F90"
#include "boxpack/fortran/options.F90"
#include "boxpack/fortran/files.F90"
#include "boxpack/fortran/packing.F90"
#include "boxpack/fortran/solve.F90"
#include "boxpack/fortran/arrange.F90"
#include "boxpack/fortran/conditions.F90"
#include "boxpack/fortran/minimize.F90"

module boxpack
  use boxpack_part_definitions, c_conditions => boxpack_conditions, c_starts => boxpack_starts
  use boxpack_part_c, only: BOXPACK_INFINITY, BOXPACK_NAN
  use boxpack_part_errors, only: boxpack_last_error
  use boxpack_part_problem
  use boxpack_part_result
  use boxpack_part_options
  use boxpack_part_files
  use boxpack_part_packing
  use boxpack_part_solve
  use boxpack_part_arrange
  use boxpack_part_conditions, only: boxpack_conditions, boxpack_constraints
  use boxpack_part_minimize
  implicit none
  private :: c_conditions, c_starts

contains

  ! The version of the library that is running.
  function boxpack_version() result(text)
    use boxpack_part_c, only: c_version, from_c_string
    character(:), allocatable :: text
    text = from_c_string(c_version())
  end function

  ! "Open MPI", "MPICH", "other" or "none".
  function boxpack_mpi_name() result(text)
    use boxpack_part_c, only: c_mpi_name, from_c_string
    character(:), allocatable :: text
    text = from_c_string(c_mpi_name())
  end function

end module
