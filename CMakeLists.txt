cmake_minimum_required(VERSION 3.25)
project(bbg VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Version control for graphs, with answers that can be proved complete")

option(BBG_BUILD_TESTS "Build the test suite" ON)
set(BBG_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize")
option(BBG_BUILD_MANUAL "Build the man pages, which needs lowdown" ON)

include(GNUInstallDirs)
include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(pile)
add_subdirectory(lib)
add_subdirectory(cli)
add_subdirectory(bindings/c)

if(NOT BBG_SANITIZE)
  if(BBG_BUILD_MANUAL)
    add_subdirectory(man)
  endif()
  include(cmake/install.cmake)
  include(cmake/package.cmake)
endif()

if(BBG_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
