cmake_minimum_required(VERSION 3.22)
project(domsolve VERSION 1.0.0 LANGUAGES CXX DESCRIPTION "Batch solver for distributed order management")

option(DOMSOLVE_BUILD_APP "Build the domsolve command" ${PROJECT_IS_TOP_LEVEL})
option(DOMSOLVE_BUILD_TESTS "Build the tests" OFF)
option(DOMSOLVE_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

# Warnings and floating-point rules for the project's own targets.
function(domsolve_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # No fused multiply-add: a plan must not depend on which processor made it.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                         -Wno-missing-field-initializers -ffp-contract=off $<$<BOOL:${DOMSOLVE_WERROR}>:-Werror>)
endfunction()

add_subdirectory(lib)
if(DOMSOLVE_BUILD_APP AND EXISTS ${PROJECT_SOURCE_DIR}/apps/CMakeLists.txt)
  add_subdirectory(apps)
endif()
if(DOMSOLVE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
