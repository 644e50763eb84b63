cmake_minimum_required(VERSION 3.25)
# Cap'n Proto's package looks for libatomic with the C compiler.
project(Trapeze VERSION 1.1.0 LANGUAGES C CXX)

option(TRAPEZE_PROGRAMS "Build and install the daemon and the command" ${PROJECT_IS_TOP_LEVEL})
option(TRAPEZE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TRAPEZE_BENCH "Build the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(TRAPEZE_WERROR "Treat warnings as errors" OFF)
set(TRAPEZE_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize= takes them")
option(TRAPEZE_FUZZ "Build trapeze-fuzz, which needs Clang" OFF)

if(NOT TRAPEZE_PROGRAMS AND (TRAPEZE_TESTS OR TRAPEZE_BENCH))
  message(FATAL_ERROR "TRAPEZE_TESTS and TRAPEZE_BENCH need TRAPEZE_PROGRAMS")
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# A fused multiply-add rounds differently, and only some machines have one. On ARM a plain `char`
# would be unsigned.
add_compile_options(-ffp-contract=off -fsigned-char -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -Wnon-virtual-dtor -Woverloaded-virtual
                    $<$<BOOL:${TRAPEZE_WERROR}>:-Werror>)

include(GNUInstallDirs)
include(cmake/join_sources.cmake)
include(cmake/module.cmake)
include(cmake/public_library.cmake)
include(cmake/sanitizers.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

# These two are on by default where what they need is installed.
set(has_pybind11 OFF)
set(has_imgui OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CROSSCOMPILING)
  pkg_check_modules(found_pybind11 QUIET pybind11 python3)
  pkg_check_modules(found_imgui QUIET imgui)
  if(found_pybind11_FOUND AND NOT TRAPEZE_SANITIZE)
    set(has_pybind11 ON)
  endif()
  if(found_imgui_FOUND)
    set(has_imgui ON)
  endif()
endif()
option(TRAPEZE_PYTHON "Build the Python package" ${has_pybind11})
option(TRAPEZE_IMGUI "Build the back end for Dear ImGui, and its demo" ${has_imgui})

find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
add_library(trapeze_asio INTERFACE)
target_include_directories(trapeze_asio SYSTEM INTERFACE ${ASIO_INCLUDE_DIR})
target_link_libraries(trapeze_asio INTERFACE Threads::Threads)
# Asio finds g++'s coroutines by itself, but not Clang's.
target_compile_definitions(trapeze_asio INTERFACE ASIO_HAS_CO_AWAIT ASIO_HAS_STD_COROUTINE)

add_subdirectory(schema)
add_subdirectory(tessellation)
add_subdirectory(rasterizer)
add_subdirectory(compositor)
add_subdirectory(clientlib)

if(TRAPEZE_PROGRAMS)
  add_subdirectory(daemon)
  add_subdirectory(tools)
  add_subdirectory(deploy)
endif()

if(TRAPEZE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(CMAKE_UNITY_BUILD)
  trapeze_join_sources(${PROJECT_SOURCE_DIR})
endif()
