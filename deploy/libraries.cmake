# The libraries, their headers, and what CMake and pkg-config find them by.
include(CMakePackageConfigHelpers)

set(libraries trapeze trapeze_gl trapeze_print trapeze_svg)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME dev)
foreach(library IN LISTS libraries)
  install(TARGETS ${library} EXPORT Trapeze LIBRARY COMPONENT ${library} NAMELINK_COMPONENT dev
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()
set(module_folder ${CMAKE_INSTALL_LIBDIR}/${TRAPEZE_MODULE_FOLDER})
install(TARGETS trapeze_avif_module trapeze_icc_module trapeze_tls_module
        LIBRARY DESTINATION ${module_folder} COMPONENT trapeze)
foreach(folder IN ITEMS schema/values tessellation clientlib clientlib/devices/gl
                        clientlib/devices/print clientlib/svg)
  install(DIRECTORY ../${folder}/include/trapeze TYPE INCLUDE)
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/schema/values/include/trapeze TYPE INCLUDE)
install(FILES ../clientlib/imgui/imgui_impl_trapeze.h ../clientlib/imgui/imgui_impl_trapeze.cpp
        DESTINATION ${CMAKE_INSTALL_DATADIR}/trapeze/imgui)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Trapeze)
install(EXPORT Trapeze NAMESPACE trapeze:: FILE TrapezeTargets.cmake DESTINATION ${package})
write_basic_package_version_file(TrapezeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES TrapezeConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/TrapezeConfigVersion.cmake
        DESTINATION ${package})

file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(library IN LISTS libraries)
  get_target_property(name ${library} OUTPUT_NAME)
  get_target_property(summary ${library} SUMMARY)
  set(requires "trapeze = ${PROJECT_VERSION}")
  if(name STREQUAL trapeze)
    set(requires "")
  endif()
  configure_file(library.pc.in ${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
