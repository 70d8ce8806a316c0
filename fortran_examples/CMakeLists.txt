cmake_minimum_required(VERSION 3.21)
project(boxpack_fortran_examples LANGUAGES Fortran)

find_package(boxpack REQUIRED)
if(boxpack_MPI STREQUAL "none")
  message(FATAL_ERROR "These examples need a boxpack that was built with MPI.")
endif()
enable_testing()

foreach(example paper_table1 paper_table2 multistart satellite)
  add_executable(${example} ${example}.f90)
  target_link_libraries(${example} PRIVATE boxpack::fortran)
  add_test(NAME ${example} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:${example}>)
  set_tests_properties(${example} PROPERTIES TIMEOUT 600)
endforeach()

add_executable(files files.f90)
target_link_libraries(files PRIVATE boxpack::fortran)
file(WRITE ${PROJECT_BINARY_DIR}/order.csv "name,length,width,height,count\npump,40,25,30,4\ntank,80,50,20,1\n")
add_test(NAME files
  COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:files> order.csv best.json best.svg)
set_tests_properties(files PROPERTIES PASS_REGULAR_EXPRESSION "score 200000" TIMEOUT 600)
