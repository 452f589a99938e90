find_package(benchmark REQUIRED)

add_executable(domsolve_bench hot_loops.cpp json_parsers.cpp)
domsolve_configure(domsolve_bench)
target_link_libraries(domsolve_bench PRIVATE domsolve_lib benchmark::benchmark_main)
set_target_properties(domsolve_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
