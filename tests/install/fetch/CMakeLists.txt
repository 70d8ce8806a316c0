cmake_minimum_required(VERSION 3.21)
project(fetching_user LANGUAGES ${LANGUAGE})

include(FetchContent)
FetchContent_Declare(boxpack GIT_REPOSITORY "${BOXPACK_URL}" GIT_TAG main)
FetchContent_MakeAvailable(boxpack)

add_executable(main_job "${MAIN_JOB}")
target_link_libraries(main_job PRIVATE ${LIBRARY})

enable_testing()
add_test(NAME main_job COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:main_job> 1)
