# The target boxpack_cargo, which makes shared_library, static_library and, if asked, command and crate_licenses.

find_program(BOXPACK_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" PATHS "$ENV{HOME}/.cargo/bin" DOC "Rust's cargo")
if(NOT BOXPACK_CARGO)
  message(FATAL_ERROR "cargo was not found. Install Rust, or name it with -DBOXPACK_CARGO=<path>.")
endif()
cmake_path(GET BOXPACK_CARGO PARENT_PATH rust_tools)
find_program(BOXPACK_RUSTC rustc HINTS "${rust_tools}" REQUIRED)
mark_as_advanced(BOXPACK_CARGO BOXPACK_RUSTC)

# The system libraries that Rust's own library needs, less those that every compiler adds.
function(list_system_libraries out)
  set(probe "${PROJECT_BINARY_DIR}/CMakeFiles/empty")
  file(WRITE "${probe}.rs" "")
  execute_process(
    COMMAND "${BOXPACK_RUSTC}" --color never --crate-type staticlib --print native-static-libs
            -o "${probe}.a" "${probe}.rs"
    ERROR_VARIABLE notes)
  file(REMOVE "${probe}.a")
  if(NOT notes MATCHES "native-static-libs: ([^\n]*)")
    message(FATAL_ERROR "${BOXPACK_RUSTC} does not work: ${notes}")
  endif()
  separate_arguments(libraries UNIX_COMMAND "${CMAKE_MATCH_1}")
  list(REMOVE_ITEM libraries -lc -lgcc_s -lSystem)
  set(${out} ${libraries} PARENT_SCOPE)
endfunction()

function(write_mpicc path)
  set(compile_flags "")
  foreach(directory IN LISTS MPI_C_INCLUDE_DIRS)
    string(APPEND compile_flags " '-I${directory}'")
  endforeach()
  foreach(definition IN LISTS MPI_C_COMPILE_DEFINITIONS)
    string(APPEND compile_flags " '-D${definition}'")
  endforeach()
  set(link_flags "${MPI_C_LINK_FLAGS}")
  foreach(library IN LISTS MPI_C_LIBRARIES)
    cmake_path(GET library PARENT_PATH directory)
    cmake_path(GET library STEM name)
    string(REGEX REPLACE "^lib" "" name "${name}")
    string(APPEND link_flags " '-L${directory}' -l${name}")
  endforeach()
  configure_file(cmake/mpicc.in "${path}" @ONLY FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endfunction()

# Only a warning, since bindgen looks in more places.
function(look_for_libclang)
  file(GLOB folders /usr/lib/llvm*/lib /usr/lib64/llvm*/lib* /usr/local/llvm*/lib /opt/homebrew/opt/llvm*/lib)
  string(REPLACE ":" ";" paths "$ENV{LD_LIBRARY_PATH}:$ENV{LIBRARY_PATH}")
  list(APPEND folders ${paths} /usr/lib /usr/lib64 /usr/local/lib /Library/Developer/CommandLineTools/usr/lib)
  if(DEFINED ENV{LIBCLANG_PATH})
    set(folders "$ENV{LIBCLANG_PATH}")
  endif()
  list(TRANSFORM folders APPEND "/libclang[.-]*")
  file(GLOB found ${folders})
  if(NOT found AND NOT "$ENV{LIBCLANG_PATH}" MATCHES "libclang[.-][^/]*$")
    message(WARNING "libclang was not found, and the build for one MPI needs it. Install it (on Debian and Ubuntu: "
      "libclang-dev), set LIBCLANG_PATH, or configure with -DBOXPACK_ANY_MPI=ON, which needs none.")
  endif()
endfunction()

function(write_any_mpi_settings path)
  execute_process(COMMAND "${BOXPACK_RUSTC}" -vV OUTPUT_VARIABLE about)
  string(REGEX REPLACE ".*host: ([^\n]*).*" "\\1" rust_host "${about}")
  configure_file(cmake/any-mpi.toml.in "${path}" @ONLY)
endfunction()

list_system_libraries(system_libraries)

set(target_dir "${BOXPACK_CARGO_TARGET_DIR}")
if(NOT target_dir)
  # The mpi crate is not rebuilt when the MPI changes, so each MPI gets a directory of its own.
  string(MD5 mpi_hash "${mpi_family};${_boxpack_mpicc};${MPI_C_INCLUDE_DIRS};${MPI_C_LIBRARIES}")
  string(SUBSTRING "${mpi_hash}" 0 8 mpi_hash)
  set(target_dir "${PROJECT_BINARY_DIR}/cargo/${mpi_hash}")
endif()

# Make's job server is not handed on to cargo, which would warn of that.
set(environment --unset=MAKEFLAGS --unset=MFLAGS --unset=CARGO_BUILD_TARGET "BOXPACK_SYSROOT=${BOXPACK_SYSROOT}")
separate_arguments(arguments UNIX_COMMAND "--lib ${BOXPACK_CARGO_FLAGS}")
set(features "")
# Cargo shares what it has compiled only between builds that name their features alike.
if(NOT (BOXPACK_MPI AND BOXPACK_CLI))
  list(APPEND features --no-default-features)
endif()
if(mpi_family STREQUAL "any")
  write_any_mpi_settings("${target_dir}/any-mpi.toml")
  list(APPEND features --features mpi)
  list(APPEND arguments --config "${target_dir}/any-mpi.toml")
elseif(BOXPACK_MPI)
  look_for_libclang()
  list(APPEND features --features mpi)
  if(MPI_C_LIBRARIES)
    write_mpicc("${target_dir}/mpicc")
    list(APPEND environment --unset=MPI_PKG_CONFIG --unset=CRAY_MPICH_DIR "MPICC=${target_dir}/mpicc")
  else()
    # The C compiler is itself the wrapper. Cray's has no -show, so the mpi crate needs CRAY_MPICH_DIR there.
    list(APPEND environment --unset=MPI_PKG_CONFIG "MPICC=${CMAKE_C_COMPILER}")
  endif()
endif()

string(REGEX REPLACE "^(dev|test)$" debug profile_dir "${BOXPACK_CARGO_PROFILE}")
set(built "${target_dir}/${profile_dir}")

file(STRINGS build.rs soversion_line REGEX "^const SOVERSION")
string(REGEX REPLACE ".*= ([0-9]+).*" "\\1" soversion "${soversion_line}")
set(link_name "libboxpack${CMAKE_SHARED_LIBRARY_SUFFIX}")
if(APPLE)
  set(soname "libboxpack.${soversion}.dylib")
else()
  set(soname "${link_name}.${soversion}")
endif()
set(shared_library "${PROJECT_BINARY_DIR}/lib/${soname}")
set(static_library "${PROJECT_BINARY_DIR}/lib/libboxpack.a")
set(archive "${built}/libboxpack.a")
set(seal "")
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  if(NOT CMAKE_OBJCOPY)
    message(FATAL_ERROR "objcopy was not found; install binutils.")
  endif()
  # gold cannot collect sections in a partial link.
  find_program(BOXPACK_LINKER NAMES ld.bfd "${CMAKE_LINKER}" REQUIRED)
  mark_as_advanced(BOXPACK_LINKER)
  set(archive "${PROJECT_BINARY_DIR}/CMakeFiles/libboxpack.a")
  set(seal COMMAND "${CMAKE_COMMAND}" "-DARCHIVE=${built}/libboxpack.a" "-DSHARED=${built}/${link_name}"
    "-DSEALED=${archive}" "-DNM=${CMAKE_NM}" "-DLINKER=${BOXPACK_LINKER}" "-DOBJCOPY=${CMAKE_OBJCOPY}"
    "-DAR=${CMAKE_AR}" -P "${CMAKE_CURRENT_LIST_DIR}/SealArchive.cmake")
endif()
set(originals "${built}/${link_name}" "${archive}")
set(products "${shared_library}" "${static_library}")
if(BOXPACK_CLI)
  set(command "${PROJECT_BINARY_DIR}/bin/boxpack")
  list(APPEND features --features cli)
  list(APPEND arguments --bin boxpack)
  list(APPEND originals "${built}/boxpack")
  list(APPEND products "${command}")
endif()
set(copy_products "")
foreach(original product IN ZIP_LISTS originals products)
  list(APPEND copy_products COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${original}" "${product}")
endforeach()

set(build build --locked ${arguments} ${features} --profile "${BOXPACK_CARGO_PROFILE}" --target-dir "${target_dir}")
set(list_licenses "")
if(BOXPACK_INSTALL)
  set(crate_licenses "${PROJECT_BINARY_DIR}/THIRD-PARTY-LICENSES")
  list(APPEND products "${crate_licenses}")
  list(JOIN build "$<SEMICOLON>" build_list)
  list(JOIN features "$<SEMICOLON>" feature_list)
  set(list_licenses COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${CMAKE_COMMAND}" "-DCARGO=${BOXPACK_CARGO}"
    "-DBUILD=${build_list}" "-DFEATURES=${feature_list}" "-DOUTPUT=${crate_licenses}"
    -P "${CMAKE_CURRENT_LIST_DIR}/CrateLicenses.cmake")
endif()

# Always run: cargo alone knows what is out of date.
add_custom_target(boxpack_cargo
  COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${BOXPACK_CARGO}" ${build}
  ${list_licenses}
  ${seal}
  ${copy_products}
  BYPRODUCTS ${products}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
if(PROJECT_IS_TOP_LEVEL OR BOXPACK_INSTALL OR BOXPACK_CLI)
  set_target_properties(boxpack_cargo PROPERTIES EXCLUDE_FROM_ALL OFF)
endif()
