cmake_minimum_required(VERSION 3.18...3.31)
project(sterngf LANGUAGES CXX)

option(STERNGF_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS
  native/module.cpp
  native/graph.cpp
  native/offsets.cpp
  native/interpolate.cpp
  native/kernels_portable.cpp
  native/kernels_avx2.cpp)
target_link_libraries(_core PRIVATE Threads::Threads)
target_compile_options(_core PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${STERNGF_WERROR}>:-Werror>)

install(TARGETS _core LIBRARY DESTINATION sterngf)
