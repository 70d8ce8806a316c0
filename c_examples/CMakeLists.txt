cmake_minimum_required(VERSION 3.21)
project(boxpack_c_examples LANGUAGES C)
set(CMAKE_C_STANDARD 99)

find_package(boxpack REQUIRED)
enable_testing()

add_executable(ralg ralg.c)
target_link_libraries(ralg PRIVATE boxpack::boxpack m)
add_test(NAME ralg COMMAND ralg)

if(NOT boxpack_MPI STREQUAL "none")
  add_executable(paper_tables paper_tables.c)
  target_link_libraries(paper_tables PRIVATE boxpack::boxpack)
  foreach(table 1 2)
    add_test(NAME table${table}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:paper_tables> ${table})
    set_tests_properties(table${table} PROPERTIES TIMEOUT 600)
  endforeach()

  add_executable(containers containers.c)
  target_link_libraries(containers PRIVATE boxpack::boxpack)
  add_test(NAME containers COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:containers>)

  add_executable(files files.c)
  target_link_libraries(files PRIVATE boxpack::boxpack)
  file(WRITE ${PROJECT_BINARY_DIR}/order.csv "name,length,width,height,count\npump,40,25,30,4\ntank,80,50,20,1\n")
  add_test(NAME files
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:files> order.csv best.json best.svg)
  set_tests_properties(files PROPERTIES PASS_REGULAR_EXPRESSION "score 200000" TIMEOUT 600)
endif()
