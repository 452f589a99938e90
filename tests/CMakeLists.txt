find_package(GTest REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(domsolve_test_support STATIC ${support})
target_compile_options(domsolve_test_support PUBLIC -Wall $<$<BOOL:${DOMSOLVE_WERROR}>:-Werror>)
if(DOMSOLVE_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL Release)
  # Optimising a test takes longer than running it. Only the support code, with its brute force, repays it.
  target_compile_options(domsolve_test_support PUBLIC -O0)
  list(FILTER support EXCLUDE REGEX "/process\\.cpp$")  # CMake precompiles headers only for a target that uses them
  set_source_files_properties(${support} PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
endif()
target_include_directories(domsolve_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(domsolve_test_support PUBLIC DOMSOLVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(domsolve_test_support PUBLIC domsolve_lib GTest::gmock TBB::tbb nlohmann_json::nlohmann_json
                      ZLIB::ZLIB)
target_compile_definitions(domsolve_test_support PUBLIC DOMSOLVE_PROGRAM="${PROJECT_BINARY_DIR}/domsolve")
target_precompile_headers(domsolve_test_support PRIVATE ../cmake/precompiled.hpp <gmock/gmock.h> <nlohmann/json.hpp>)

# A program for each folder, such as check_tests, so that one part can be built and tested alone.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
add_custom_target(domsolve_tests)
foreach(source ${sources})
  string(REGEX REPLACE "(/.*|_test\\.cpp)$" "_tests" program ${source})
  if(NOT TARGET ${program})
    add_executable(${program})
    target_link_libraries(${program} PRIVATE domsolve_test_support GTest::gtest_main)
    target_precompile_headers(${program} REUSE_FROM domsolve_test_support)
    add_dependencies(domsolve_tests ${program})
    gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
  endif()
  target_sources(${program} PRIVATE ${source})
endforeach()
add_dependencies(domsolve_tests domsolve)

add_subdirectory(bench)
