include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

find_package(PkgConfig REQUIRED)
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET GLOBAL clp)
find_package(TBB REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
find_package(Boost REQUIRED CONFIG)
find_library(LIBCSV_LIBRARY csv REQUIRED)

# All of the code, for the command, the tests and the fuzzers. It is not installed.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS domsolve/*.cpp)
if(DOMSOLVE_SANITIZE STREQUAL thread)
  list(TRANSFORM sources REPLACE ".*/util/parallel\\.cpp$" ${PROJECT_SOURCE_DIR}/tests/tsan/parallel.cpp)
endif()
file(GLOB_RECURSE cold_sources domsolve/quote/*.cpp domsolve/dispatch/*.cpp domsolve/generate/*.cpp domsolve/import/*.cpp domsolve/report/*.cpp
     domsolve/nights/replay/*.cpp)
set(route_floors ${CMAKE_CURRENT_SOURCE_DIR}/domsolve/model/route_floors.cpp)
list(REMOVE_ITEM sources ${cold_sources} ${route_floors})
domsolve_join(sources)
domsolve_join(cold_sources)
add_library(domsolve_lib STATIC ${sources} ${cold_sources} ${route_floors})
target_link_libraries(domsolve_lib PRIVATE PkgConfig::CLP TBB::tbb nlohmann_json::nlohmann_json tsl::robin_map ICU::uc
                      Boost::headers ZLIB::ZLIB EXPAT::EXPAT PkgConfig::LIBZIP ${LIBCSV_LIBRARY})
target_precompile_headers(domsolve_lib PRIVATE ../cmake/precompiled.hpp domsolve/model/batch.hpp
                          domsolve/util/parallel.hpp domsolve/util/text.hpp)
# Lets its square roots be taken eight at a time.
set_source_files_properties(${route_floors} PROPERTIES COMPILE_OPTIONS -fno-math-errno SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(${cold_sources} PROPERTIES COMPILE_OPTIONS "${DOMSOLVE_COLD_OPTIONS}")
domsolve_embed(domsolve_lib domsolve/formats/schemas.cpp.in
               BATCH_SCHEMA ../schemas/batch.schema.json PLAN_SCHEMA ../schemas/plan.schema.json)
file(GLOB known_layouts CONFIGURE_DEPENDS domsolve/import/layouts/known/*.layout)
list(JOIN known_layouts "|" known_layouts)
domsolve_embed(domsolve_lib domsolve/import/layouts/built_in.cpp.in KNOWN_LAYOUTS ${known_layouts}
               GENERAL_LAYOUTS domsolve/import/layouts/general.layout)
set(html domsolve/report/html)
domsolve_embed(domsolve_lib ${html}/shared_files.cpp.in STYLE ${html}/assets/base.css SCRIPT ${html}/assets/dom.js)
set(page domsolve/report/page/assets)
set(scripts view.js top.js summary.js stock.js loads.js charges.js map.js order_book.js orders.js)
list(TRANSFORM scripts PREPEND ${page}/)
list(JOIN scripts "|" scripts)
domsolve_embed(domsolve_lib domsolve/report/page/page_files.cpp.in MARKUP ${page}/page.html STYLE ${page}/page.css
               SCRIPT ${scripts})
set(replay domsolve/nights/replay)
domsolve_embed(domsolve_lib ${replay}/replay_files.cpp.in STYLE ${replay}/assets/replay.css
               SCRIPT ${replay}/assets/replay.js)

# What other projects link. It exports only domsolve.hpp and, being shared,
# asks them for none of the packages above.
add_library(domsolve_shared SHARED domsolve/domsolve.cpp)
add_library(domsolve::domsolve ALIAS domsolve_shared)
target_link_libraries(domsolve_shared PRIVATE domsolve_lib)
set_target_properties(domsolve_shared PROPERTIES OUTPUT_NAME domsolve EXPORT_NAME domsolve VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

foreach(target domsolve_lib domsolve_shared)
  domsolve_configure(${target})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                        VISIBILITY_INLINES_HIDDEN ON)
  # A parent project with no build type would otherwise get a solver that is many times slower.
  target_compile_options(${target} PRIVATE "$<$<CONFIG:>:-O3;-DNDEBUG>")
endforeach()
