cmake_minimum_required(VERSION 3.21)
project(static_user LANGUAGES C)

find_package(boxpack ${WANTED_VERSION} REQUIRED COMPONENTS static ${WANTED_COMPONENT} OPTIONAL_COMPONENTS absent)

add_executable(main_job "${MAIN_JOB}")
target_link_libraries(main_job PRIVATE boxpack::static)

enable_testing()
add_test(NAME main_job COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:main_job> 1)
add_test(NAME needs_no_shared_boxpack COMMAND ${CMAKE_READELF} --dynamic $<TARGET_FILE:main_job>)
set_tests_properties(needs_no_shared_boxpack PROPERTIES FAIL_REGULAR_EXPRESSION "libboxpack\\.so")
