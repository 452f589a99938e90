# scripts/fuzz.sh configures this with clang, and with the sanitizers and coverage on all of the code.
find_package(nlohmann_json 3.10 REQUIRED)

add_library(domsolve_json_mutator OBJECT json_mutator.cpp)
domsolve_configure(domsolve_json_mutator)
target_link_libraries(domsolve_json_mutator PRIVATE domsolve_lib nlohmann_json::nlohmann_json)
target_compile_options(domsolve_json_mutator PRIVATE -fno-sanitize=all)

foreach(name batch plan csv solve)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  domsolve_configure(${name}_fuzzer)
  target_compile_definitions(${name}_fuzzer PRIVATE DOMSOLVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_fuzzer PRIVATE domsolve_lib)
  target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  if(NOT name STREQUAL csv)
    target_link_libraries(${name}_fuzzer PRIVATE domsolve_json_mutator)
  endif()
endforeach()
