# CPack's settings. A package's file name tells which MPI it serves.

set(families "Open MPI" MPICH other any none)
set(flavours openmpi mpich mpi anympi nompi)
list(FIND families "${mpi_family}" index)
list(GET flavours ${index} flavour)

set(CPACK_GENERATOR TGZ)
find_program(BOXPACK_DPKG_SHLIBDEPS dpkg-shlibdeps)
mark_as_advanced(BOXPACK_DPKG_SHLIBDEPS)
if(BOXPACK_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

string(TOLOWER "boxpack-${PROJECT_VERSION}-${flavour}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
  CPACK_PACKAGE_FILE_NAME)
set(CPACK_PACKAGE_VENDOR boxpack)
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
if(NOT CPACK_PACKAGE_CONTACT)
  set(CPACK_PACKAGE_CONTACT boxpack)
endif()

set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The library, with its interfaces for C, C++ and Fortran. MPI: ${mpi_family}.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
if(flavour MATCHES "^(openmpi|mpich)$")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "lib${flavour}-dev")
endif()

include(CPack)
