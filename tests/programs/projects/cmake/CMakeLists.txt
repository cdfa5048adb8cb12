cmake_minimum_required(VERSION 3.13)
project(sums C CXX Fortran)
find_package(MPI 3.1 REQUIRED)
enable_testing()

function(add_sum language source)
  add_executable(sum_${language} ${source})
  target_link_libraries(sum_${language} MPI::MPI_${language})
  add_test(NAME sum_${language}
           COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 5 ${MPIEXEC_PREFLAGS}
                   $<TARGET_FILE:sum_${language}> ${MPIEXEC_POSTFLAGS})
  set_tests_properties(sum_${language} PROPERTIES PASS_REGULAR_EXPRESSION "ranks sum to 10")
endfunction()

add_sum(C ../sum.c)
add_sum(CXX sum.cpp)
add_sum(Fortran sum.f90)
