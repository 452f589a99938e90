find_package(CLI11 2.1 REQUIRED)
find_package(spdlog REQUIRED)
# Its CMake package offers only the headers, which would compile the whole parser again.
find_package(PkgConfig REQUIRED)
pkg_check_modules(TOML REQUIRED IMPORTED_TARGET tomlplusplus)

file(GLOB sources CONFIGURE_DEPENDS domsolve/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
domsolve_join(sources)
add_library(domsolve_cli STATIC ${sources})
target_include_directories(domsolve_cli PUBLIC domsolve)
target_precompile_headers(domsolve_cli PRIVATE ../cmake/precompiled.hpp)
target_compile_definitions(domsolve_cli PRIVATE DOMSOLVE_VERSION="${PROJECT_VERSION}")
target_link_libraries(domsolve_cli PUBLIC domsolve_lib PRIVATE CLI11::CLI11 spdlog::spdlog PkgConfig::TOML)

add_executable(domsolve domsolve/main.cpp)
set_target_properties(domsolve PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Writes the man page and the shell completion from the subcommands' own descriptions.
add_executable(domsolve_manual manual/main.cpp manual/man_page.cpp manual/completion.cpp)
add_custom_command(OUTPUT domsolve.1 domsolve.bash COMMAND domsolve_manual domsolve.1 domsolve.bash
                   DEPENDS domsolve_manual)
add_custom_target(manual ALL DEPENDS domsolve.1 domsolve.bash)

foreach(target domsolve domsolve_manual)
  target_link_libraries(${target} PRIVATE domsolve_cli)
endforeach()
foreach(target domsolve_cli domsolve domsolve_manual)
  domsolve_configure(${target})
  target_compile_options(${target} PRIVATE ${DOMSOLVE_COLD_OPTIONS})
endforeach()
