cmake_minimum_required(VERSION 3.22)
project(domsolve VERSION 1.2.0 LANGUAGES CXX DESCRIPTION "Batch solver for distributed order management")

option(DOMSOLVE_BUILD_APP "Build the domsolve command" ${PROJECT_IS_TOP_LEVEL})
option(DOMSOLVE_BUILD_TESTS "Build the tests" OFF)
option(DOMSOLVE_BUILD_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(DOMSOLVE_INSTALL "Add the rules for cmake --install and cpack" ${PROJECT_IS_TOP_LEVEL})
option(DOMSOLVE_JOIN_SOURCES "Compile each folder's sources as one, for a quicker first build" ON)
option(DOMSOLVE_WERROR "Treat compiler warnings as errors" OFF)
set(DOMSOLVE_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

if(DOMSOLVE_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=${DOMSOLVE_SANITIZE} -fno-sanitize-recover=all -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${DOMSOLVE_SANITIZE})
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND DOMSOLVE_SANITIZE MATCHES address)
    add_compile_definitions(__SANITIZE_ADDRESS__)  # as GCC does
  endif()
endif()

# For code that no solve waits on. It builds in about two thirds of the time, and under a sanitizer in half.
if(DOMSOLVE_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang AND NOT DOMSOLVE_SANITIZE MATCHES fuzzer)
  # Its -Og is -O1. It would refuse the precompiled headers for their other level.
  set(DOMSOLVE_COLD_OPTIONS -O0 -Xclang -fno-validate-pch)
elseif(DOMSOLVE_SANITIZE)
  set(DOMSOLVE_COLD_OPTIONS -Og)
else()
  set(DOMSOLVE_COLD_OPTIONS $<$<CONFIG:Release>:-O1>)
endif()

# Warnings and floating-point rules for the project's own targets.
function(domsolve_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # No fused multiply-add: a plan must not depend on which processor made it.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                         -Wno-missing-field-initializers -ffp-contract=off $<$<BOOL:${DOMSOLVE_WERROR}>:-Werror>)
endfunction()

include(cmake/join.cmake)
add_subdirectory(lib)
if(DOMSOLVE_BUILD_APP OR DOMSOLVE_BUILD_TESTS)
  add_subdirectory(apps)
endif()
if(DOMSOLVE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(DOMSOLVE_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
if(DOMSOLVE_INSTALL)
  include(cmake/install.cmake)
endif()
