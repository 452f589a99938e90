# Another project that uses domsolve. scripts/check_package.sh builds it outside the checkout.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(DOMSOLVE_URL)
  include(FetchContent)
  FetchContent_Declare(domsolve GIT_REPOSITORY ${DOMSOLVE_URL} GIT_TAG ${DOMSOLVE_TAG})
  FetchContent_MakeAvailable(domsolve)
else()
  find_package(domsolve 1.0 REQUIRED)
endif()

foreach(name consumer release_1_0 release_1_1)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE domsolve::domsolve)
endforeach()
