# Modules share private types with whatever loads them, so each release has a folder of its own.
set(TRAPEZE_MODULE_FOLDER trapeze-${PROJECT_VERSION})

# trapeze_module(NAME source...) makes the target trapeze_NAME_module, which schema/module loads on
# first use. It holds the code that calls a library which is slow to load and seldom needed.
function(trapeze_module name)
  set(target trapeze_${name}_module)
  add_library(${target} MODULE ${ARGN})
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} INSTALL_RPATH $ORIGIN/..
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/${TRAPEZE_MODULE_FOLDER})
  target_link_libraries(${target} PRIVATE trapeze_module)
  trapeze_link_shared(${target})
endfunction()
