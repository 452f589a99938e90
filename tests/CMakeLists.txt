find_package(GTest REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(TBB REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(domsolve_tests ${sources})
target_compile_options(domsolve_tests PRIVATE -Wall -O1)
target_include_directories(domsolve_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(domsolve_tests PRIVATE DOMSOLVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(domsolve_tests PRIVATE domsolve::domsolve GTest::gmock GTest::gtest_main TBB::tbb
                      nlohmann_json::nlohmann_json)
gtest_discover_tests(domsolve_tests DISCOVERY_MODE PRE_TEST)
