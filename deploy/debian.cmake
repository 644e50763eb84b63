# The Debian packages: the programs, the headers, and one for each library, named by its soname.

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_PACKAGE_CONTACT "The Trapeze project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "display server for 2D graphics")
set(CPACK_STRIP_FILES ON)
# With this, the units are written for /usr and not for the folder that a package is staged in.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})
set(CPACK_DEBIAN_ENABLE_COMPONENT_DEPENDS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# Release 1.0 was one package, `trapeze`. No later one has that name, since an upgrade would remove
# libtrapeze.so.1 from under the programs that use it. They take over its other files instead.
set(CPACK_DEBIAN_BIN_PACKAGE_REPLACES "trapeze (<< 1.1)")
set(CPACK_DEBIAN_DEV_PACKAGE_REPLACES "trapeze (<< 1.1)")

foreach(library IN LISTS libraries)
  string(TOUPPER ${library} component)
  get_target_property(name ${library} OUTPUT_NAME)
  set(CPACK_DEBIAN_${component}_PACKAGE_NAME lib${name}${TRAPEZE_ABI})
  set(CPACK_DEBIAN_${component}_PACKAGE_SECTION libs)
  set(CPACK_DEBIAN_${component}_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/triggers)
  get_target_property(CPACK_DEBIAN_${component}_DESCRIPTION ${library} SUMMARY)
  if(NOT library STREQUAL trapeze)
    set(CPACK_COMPONENT_${component}_DEPENDS trapeze)
  endif()
endforeach()

set(CPACK_DEBIAN_DEV_PACKAGE_NAME libtrapeze-dev)
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEV_DESCRIPTION "The headers, and files for CMake and pkg-config")
set(CPACK_COMPONENT_DEV_DEPENDS ${libraries})

set(CPACK_DEBIAN_BIN_PACKAGE_NAME trapeze-bin)
set(CPACK_DEBIAN_BIN_DESCRIPTION
  "A daemon that rasterizes, composites and presents its clients' windows, and a\ncommand that draws SVG and scripts. One drawing gives the same bytes everywhere.")
set(CPACK_DEBIAN_BIN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/postinst)
set(CPACK_COMPONENT_BIN_DEPENDS ${libraries})

set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-trapeze)
set(CPACK_DEBIAN_PYTHON_PACKAGE_SECTION python)
set(CPACK_DEBIAN_PYTHON_DESCRIPTION "The Python package, with a back end for matplotlib")
set(CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS python3-numpy)
set(CPACK_DEBIAN_PYTHON_PACKAGE_RECOMMENDS python3-matplotlib)
set(CPACK_COMPONENT_PYTHON_DEPENDS trapeze trapeze_print trapeze_svg bin)

# These are opened while running, so the linker knows nothing of them.
set(CPACK_DEBIAN_TRAPEZE_PACKAGE_DEPENDS fonts-dejavu-core)
set(CPACK_DEBIAN_BIN_PACKAGE_RECOMMENDS "libegl1, libgl1, libgl1-mesa-dri")
set(CPACK_DEBIAN_TRAPEZE_GL_PACKAGE_RECOMMENDS ${CPACK_DEBIAN_BIN_PACKAGE_RECOMMENDS})

set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
