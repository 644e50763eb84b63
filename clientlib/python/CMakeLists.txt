# The Python package. A build leaves it in build/python, ready for PYTHONPATH.
set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the package is for")
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(folder ${PROJECT_BINARY_DIR}/python)
# Only the loops over arrays gain from optimisation, and the bindings take minutes with it.
add_library(trapeze_python_loops OBJECT
  native/arrays.cpp native/home.cpp native/plots.cpp native/values.cpp)
target_link_libraries(trapeze_python_loops PUBLIC trapeze_print trapeze_svg fmt::fmt pybind11::module)
Python_add_library(trapeze_python MODULE WITH_SOABI
  native/canvas.cpp native/control.cpp native/display.cpp native/documents.cpp native/events.cpp
  native/geometry.cpp native/images.cpp native/module.cpp native/paints.cpp native/surfaces.cpp
  native/text.cpp)
target_link_libraries(trapeze_python PRIVATE trapeze_python_loops)
target_compile_options(trapeze_python PRIVATE -O1)
set(TRAPEZE_PYTHON_FOLDER lib/python3/dist-packages CACHE STRING "Where the package is installed")
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_PREFIX}/${TRAPEZE_PYTHON_FOLDER}/trapeze
     ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(trapeze_python PROPERTIES OUTPUT_NAME _native
  LIBRARY_OUTPUT_DIRECTORY ${folder}/trapeze INSTALL_RPATH $ORIGIN/${to_libraries})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     trapeze/*.py trapeze/*.pyi trapeze/py.typed)
foreach(source IN LISTS sources)
  configure_file(${source} ${folder}/${source} COPYONLY)
endforeach()
foreach(file IN ITEMS METADATA entry_points.txt)
  configure_file(${file}.in ${folder}/trapeze-${PROJECT_VERSION}.dist-info/${file} @ONLY)
endforeach()

install(TARGETS trapeze_python LIBRARY DESTINATION ${TRAPEZE_PYTHON_FOLDER}/trapeze COMPONENT python)
install(DIRECTORY ${folder}/ DESTINATION ${TRAPEZE_PYTHON_FOLDER} COMPONENT python
        PATTERN *.so EXCLUDE PATTERN __pycache__ EXCLUDE)
