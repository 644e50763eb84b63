cmake_minimum_required(VERSION 3.25)
# Cap'n Proto's package looks for libatomic with the C compiler.
project(Trapeze VERSION 0.1.0 LANGUAGES C CXX)

option(TRAPEZE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TRAPEZE_BENCH "Build the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(TRAPEZE_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# A fused multiply-add rounds differently, and only some machines have one.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -Wnon-virtual-dtor -Woverloaded-virtual
                    $<$<BOOL:${TRAPEZE_WERROR}>:-Werror>)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

add_subdirectory(schema)
add_subdirectory(tessellation)
add_subdirectory(rasterizer)
add_subdirectory(compositor)
add_subdirectory(clientlib)
add_subdirectory(daemon)

add_subdirectory(tools)

if(TRAPEZE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
