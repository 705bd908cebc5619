cmake_minimum_required(VERSION 3.19)
project(consumer C CXX Fortran)

foreach(unserved 999 ${VERSION}.1 0.0.1...<${VERSION})
  find_package(tetrafreeq ${unserved} QUIET)
  if(tetrafreeq_FOUND)
    message(FATAL_ERROR "a request for ${unserved} found version ${tetrafreeq_VERSION}")
  endif()
endforeach()
find_package(tetrafreeq ${VERSION} EXACT REQUIRED)
find_package(tetrafreeq 0.0.1...${VERSION} REQUIRED)
find_package(tetrafreeq REQUIRED)

add_executable(shared demo.c off_reader.c)
target_link_libraries(shared PRIVATE tetrafreeq::tetrafreeq m)

add_executable(static demo.c off_reader.c)
target_link_libraries(static PRIVATE tetrafreeq::static)

add_executable(from_cpp cpp_1.cpp)
target_compile_features(from_cpp PRIVATE cxx_std_17)
target_link_libraries(from_cpp PRIVATE tetrafreeq::tetrafreeq)

add_executable(from_fortran fortran_1.f90 "${tetrafreeq_FORTRAN_SOURCE}")
target_link_libraries(from_fortran PRIVATE tetrafreeq::static)
