# Each C++ block of the guide goes into a namespace of its own, and registers its `draw` or `main`
# under the heading of its section.
set(guide ${PROJECT_SOURCE_DIR}/docs/guide.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${guide})
file(READ ${guide} rest)
set(blocks "")
set(count 0)
string(FIND "${rest}" "```cpp\n" start)
while(start GREATER_EQUAL 0)
  string(SUBSTRING "${rest}" 0 ${start} prose)
  if(NOT prose MATCHES ".*\n##+ ([^\n]+)")
    message(FATAL_ERROR "${guide}: the section '${heading}' has more than one C++ block")
  endif()
  set(heading "${CMAKE_MATCH_1}")
  math(EXPR start "${start} + 7")
  math(EXPR count "${count} + 1")
  string(SUBSTRING "${rest}" ${start} -1 rest)
  string(FIND "${rest}" "```" end)
  string(SUBSTRING "${rest}" 0 ${end} code)
  if(code MATCHES "int main")
    set(entry main)
  else()
    set(entry draw)
    set(code "using namespace trapeze;\n${code}")
  endif()
  string(APPEND blocks "namespace example_${count} {\n${code}"
                       "const bool added = trapeze::test::add_example(\"${heading}\", ${entry});\n}\n")
  string(FIND "${rest}" "```cpp\n" start)
endwhile()
# The headers come first, so that a block's own includes add nothing inside its namespace.
file(CONFIGURE OUTPUT examples.cpp @ONLY
     CONTENT [[
#include <trapeze/print.h>
#include <string>
#include <vector>
#include "guide/examples.h"
@blocks@]])

trapeze_test(guide_test SOURCES guide_test.cpp ${CMAKE_CURRENT_BINARY_DIR}/examples.cpp
             LIBRARIES trapeze trapeze_print trapeze_test_support)
add_dependencies(guide_test trapezed trapeze-poster)
# The Python twins of the examples are compared with the pictures that it leaves.
set_tests_properties(guide_test PROPERTIES FIXTURES_SETUP guide_pictures)
