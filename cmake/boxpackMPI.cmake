# Finds one MPI for all languages and tells its family. Used by boxpack's build and by its installed package.

# The full path of a program, past Debian's alternatives, which may lead to another MPI tomorrow.
function(_boxpack_locate out name)
  find_program(_boxpack_program NAMES "${name}" NO_CACHE)
  set(path "${_boxpack_program}")
  if(IS_SYMLINK "${path}")
    file(READ_SYMLINK "${path}" link)
    if(link MATCHES "^/etc/alternatives/")
      file(READ_SYMLINK "${link}" path)
    endif()
  endif()
  set(${out} "${path}" PARENT_SCOPE)
endfunction()

# Left alone, FindMPI looks for each wrapper and for the launcher by itself, and so mixes two installed MPIs.
# This names the siblings of the wrapper that the project chose, or of `fallback` if it chose none.
function(_boxpack_name_mpi_tools fallback)
  set(wrapper_name "^(.*/)?mpi(cc|cxx|c\\+\\+|CC|fort|f90|f77)([^/]*)$")
  set(chosen "")
  foreach(language Fortran CXX C)
    if(CMAKE_${language}_COMPILER MATCHES "${wrapper_name}")
      set(chosen "${CMAKE_${language}_COMPILER}")
    elseif(MPI_${language}_COMPILER)
      set(chosen "${MPI_${language}_COMPILER}")
    endif()
  endforeach()
  if(NOT chosen)
    if(MPI_HOME OR MPI_ROOT OR MPI_EXECUTABLE_SUFFIX OR MPIEXEC_EXECUTABLE OR MPI_C_LIB_NAMES
       OR DEFINED ENV{MPI_HOME} OR DEFINED ENV{MPI_ROOT} OR DEFINED ENV{CRAY_MPICH_DIR})
      return()
    endif()
    set(chosen "${fallback}")
  endif()
  _boxpack_locate(chosen "${chosen}")
  if(NOT chosen MATCHES "${wrapper_name}")
    return()
  endif()
  set(directory "${CMAKE_MATCH_1}")
  set(suffix "${CMAKE_MATCH_3}")
  set(variables MPI_C_COMPILER MPI_CXX_COMPILER MPI_Fortran_COMPILER MPIEXEC_EXECUTABLE)
  set(tools mpicc mpicxx mpifort mpiexec)
  foreach(variable tool IN ZIP_LISTS variables tools)
    if(tool STREQUAL "mpiexec" AND suffix STREQUAL "_abi")
      set(suffix "")
    endif()
    if(NOT ${variable} AND EXISTS "${directory}${tool}${suffix}")
      set(${variable} "${directory}${tool}${suffix}" CACHE FILEPATH "Of the same MPI as ${chosen}" FORCE)
    endif()
  endforeach()
endfunction()

# "Open MPI", "MPICH", "the standard ABI" or "other": the family whose header MPI::MPI_<language> compiles with.
function(_boxpack_mpi_family out language)
  set(families "Open MPI" "MPICH" "the standard ABI")
  set(macros OPEN_MPI MPICH_VERSION MPI_ABI_VERSION)
  # mpif.h has no macros, but the families differ in this length, as the library's own check has it.
  set(version_lengths 255 8191 0)
  set(probe "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/boxpack_mpi_family")
  foreach(family macro length IN ZIP_LISTS families macros version_lengths)
    if(language STREQUAL "Fortran")
      set(source "${probe}.f90")
      file(WRITE "${source}"
        "program probe\ninclude 'mpif.h'\n"
        "integer(merge(kind(0), -1, abs(MPI_MAX_LIBRARY_VERSION_STRING - ${length}) <= 1)) :: i\n"
        "i = 0\nprint *, i\nend program\n")
    else()
      string(REPLACE "CXX" "cpp" extension "${language}")
      string(TOLOWER "${extension}" extension)
      set(source "${probe}.${extension}")
      file(WRITE "${source}" "#include <mpi.h>\n#ifndef ${macro}\n#error\n#endif\nint main(void) { return 0; }\n")
    endif()
    # The project's own warning flags must not decide the answer.
    set(CMAKE_${language}_FLAGS "")
    try_compile(_boxpack_compiles "${probe}" "${source}" LINK_LIBRARIES MPI::MPI_${language})
    set(compiles ${_boxpack_compiles})
    unset(_boxpack_compiles CACHE)
    if(compiles)
      set(${out} "${family}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  set(${out} "other" PARENT_SCOPE)
endfunction()

# Sets `out` to a message if any language of the project has an MPI of another family than `built_for`.
function(_boxpack_find_mpi_mismatch out built_for)
  set(${out} "" PARENT_SCOPE)
  foreach(language Fortran CXX C)
    if(TARGET MPI::MPI_${language} AND CMAKE_${language}_COMPILER_LOADED AND NOT built_for MATCHES "^(other|any)$")
      _boxpack_mpi_family(family ${language})
      if(NOT family STREQUAL built_for AND NOT family STREQUAL "other")
        string(CONCAT text
          "boxpack was built for ${built_for}, but this project's ${language} code uses ${family} "
          "(${MPI_${language}_COMPILER}). In a fresh build directory, configure the project with "
          "-DMPI_${language}_COMPILER=<${built_for}'s wrapper>, or rebuild boxpack with "
          "-DMPI_C_COMPILER=<${family}'s mpicc>.")
        set(${out} "${text}" PARENT_SCOPE)
        return()
      endif()
    endif()
  endforeach()
endfunction()
