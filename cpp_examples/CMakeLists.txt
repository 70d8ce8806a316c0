cmake_minimum_required(VERSION 3.21)
project(boxpack_cpp_examples LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(boxpack REQUIRED)
enable_testing()

add_executable(ralgb5 ralgb5.cpp)
target_link_libraries(ralgb5 PRIVATE boxpack::boxpack)
add_test(NAME ralgb5 COMMAND ralgb5)

if(NOT boxpack_MPI STREQUAL "none")
  foreach(example paper_tables circles multistart_table satellite shelves)
    add_executable(${example} ${example}.cpp)
    target_link_libraries(${example} PRIVATE boxpack::boxpack)
    add_test(NAME ${example} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:${example}>)
    set_tests_properties(${example} PROPERTIES TIMEOUT 600)
  endforeach()

  add_executable(files files.cpp)
  target_link_libraries(files PRIVATE boxpack::boxpack)
  file(WRITE ${PROJECT_BINARY_DIR}/order.csv "name,length,width,height,count\npump,40,25,30,4\ntank,80,50,20,1\n")
  add_test(NAME files
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:files> order.csv best.json best.svg)
  set_tests_properties(files PROPERTIES PASS_REGULAR_EXPRESSION "score 200000" TIMEOUT 600)
endif()
