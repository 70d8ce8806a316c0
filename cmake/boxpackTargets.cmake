# Defines the boxpack:: targets, alike in boxpack's build and in its installed package.

function(_boxpack_add_libraries)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "SCOPE;MPI;SHARED;STATIC" "STATIC_NEEDS;INCLUDE")
  add_library(boxpack::boxpack SHARED IMPORTED ${arg_SCOPE})
  add_library(boxpack::static STATIC IMPORTED ${arg_SCOPE})
  cmake_path(GET arg_SHARED FILENAME soname)
  if(APPLE)
    string(PREPEND soname "@rpath/")
  endif()
  set_target_properties(boxpack::boxpack PROPERTIES IMPORTED_LOCATION "${arg_SHARED}" IMPORTED_SONAME "${soname}")
  set_target_properties(boxpack::static PROPERTIES IMPORTED_LOCATION "${arg_STATIC}")
  foreach(target boxpack::boxpack boxpack::static)
    target_include_directories(${target} INTERFACE ${arg_INCLUDE})
    if(arg_MPI STREQUAL "any" AND NOT TARGET MPI::MPI_C)
      target_compile_definitions(${target} INTERFACE "$<$<COMPILE_LANGUAGE:C,CXX>:BOXPACK_NO_MPI>")
    elseif(NOT arg_MPI STREQUAL "none")
      target_link_libraries(${target} INTERFACE MPI::MPI_C)
    endif()
  endforeach()
  target_link_libraries(boxpack::static INTERFACE ${arg_STATIC_NEEDS})
endfunction()

# Sets `out` to what a user of boxpack::fortran links too.
function(_boxpack_list_fortran_needs out)
  get_target_property(c_needs boxpack::boxpack INTERFACE_LINK_LIBRARIES)
  set(${out} boxpack::boxpack PARENT_SCOPE)
  if("MPI::MPI_C" IN_LIST c_needs AND TARGET MPI::MPI_Fortran)
    set(${out} boxpack::boxpack MPI::MPI_Fortran PARENT_SCOPE)
  endif()
endfunction()

function(_boxpack_compile_fortran source)
  if(NOT TARGET boxpack_fortran)
    set(modules "${CMAKE_CURRENT_BINARY_DIR}/boxpack_modules")
    file(MAKE_DIRECTORY "${modules}")
    add_library(boxpack_fortran STATIC "${source}")
    add_library(boxpack::fortran ALIAS boxpack_fortran)
    set_target_properties(boxpack_fortran PROPERTIES
      Fortran_MODULE_DIRECTORY "${modules}" Fortran_FORMAT FREE POSITION_INDEPENDENT_CODE ON)
    if(NOT BOXPACK_INSTALL)
      set_target_properties(boxpack_fortran PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
    _boxpack_list_fortran_needs(needs)
    target_include_directories(boxpack_fortran INTERFACE "${modules}")
    target_link_libraries(boxpack_fortran PUBLIC ${needs})
  endif()
endfunction()

function(_boxpack_import_fortran library modules)
  add_library(boxpack::fortran STATIC IMPORTED)
  _boxpack_list_fortran_needs(needs)
  set_target_properties(boxpack::fortran PROPERTIES
    IMPORTED_LOCATION "${library}"
    IMPORTED_LINK_INTERFACE_LANGUAGES Fortran
    INTERFACE_INCLUDE_DIRECTORIES "${modules}"
    INTERFACE_LINK_LIBRARIES "${needs}")
endfunction()
