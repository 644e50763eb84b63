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

# g++ takes a joined source for a header, whose anonymous types would differ among its users.
add_compile_options($<$<AND:$<BOOL:${CMAKE_UNITY_BUILD}>,$<CXX_COMPILER_ID:GNU>>:-Wno-subobject-linkage>)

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
add_subdirectory(deploy)

if(TRAPEZE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

# Most of a file's time goes on its headers, in the compiler and in clang-tidy. So a unity build
# joins the sources that a target has in one folder. Kernels stay apart: Highway includes each again
# for every instruction set.
function(trapeze_join_sources directory)
  get_property(targets DIRECTORY ${directory} PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP
      UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
    get_property(sources TARGET ${target} PROPERTY SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    foreach(source IN LISTS sources)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${directory})
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(GET folder FILENAME group)
      if(EXISTS ${source})
        file(STRINGS ${source} kernel REGEX "HWY_TARGET_INCLUDE")
        if(NOT kernel)
          set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
        endif()
      endif()
    endforeach()
  endforeach()
  get_property(children DIRECTORY ${directory} PROPERTY SUBDIRECTORIES)
  foreach(child IN LISTS children)
    trapeze_join_sources(${child})
  endforeach()
endfunction()
if(CMAKE_UNITY_BUILD)
  trapeze_join_sources(${PROJECT_SOURCE_DIR})
endif()
