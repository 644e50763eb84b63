# What `cmake --install` and CPack put in place.
include(libraries.cmake)

install(TARGETS trapeze_cli trapezed)
install(FILES ../schema/trapeze.capnp DESTINATION ${CMAKE_INSTALL_DATADIR}/trapeze)
install(DIRECTORY ../docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/trapeze)
foreach(program IN ITEMS trapeze trapezed)
  install(FILES completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

# The man pages are pages of the manual.
find_program(LOWDOWN lowdown REQUIRED)
function(trapeze_man_page name section page summary)
  set(source ${PROJECT_SOURCE_DIR}/docs/${page})
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${name}.${section})
  add_custom_command(OUTPUT ${output} DEPENDS ${source} man-page VERBATIM
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/man-page ${name} ${section} ${summary} ${source} ${output})
  add_custom_target(man_${name} ALL DEPENDS ${output})
  install(FILES ${output} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
endfunction()
trapeze_man_page(trapeze 1 cli.md "draw files, and talk to a Trapeze display")
trapeze_man_page(trapezed 1 daemon.md "the Trapeze display server")
trapeze_man_page(trapeze-script 5 scripts.md "the commands of a .trap file")

# A unit names the daemon by its whole path, which is known only while installing.
foreach(unit IN ITEMS user/trapezed.service system/trapeze-headless.service)
  cmake_path(GET unit PARENT_PATH kind)
  install(CODE "
    set(BINDIR \"${CMAKE_INSTALL_BINDIR}\")
    cmake_path(ABSOLUTE_PATH BINDIR BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
    cmake_path(ABSOLUTE_PATH BINDIR)
    configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/systemd/${unit}.in\"
                   \"${CMAKE_CURRENT_BINARY_DIR}/${unit}\" @ONLY)")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${unit} DESTINATION lib/systemd/${kind})
endforeach()
install(DIRECTORY systemd/user systemd/system DESTINATION lib/systemd FILES_MATCHING PATTERN *.socket)
install(FILES systemd/sysusers.conf RENAME trapeze.conf DESTINATION lib/sysusers.d)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME trapeze)
set(CPACK_PACKAGE_CONTACT "The Trapeze project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "display server for 2D graphics")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A daemon that rasterizes, composites and presents its clients' windows, and a\ncommand that draws SVG and scripts. One drawing gives the same bytes everywhere.")
set(CPACK_STRIP_FILES ON)
# With this, the units are written for /usr and not for the folder that the package is staged in.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are opened while running, so the linker knows nothing of them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libegl1, libgl1, libgl1-mesa-dri")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst
                                       ${CMAKE_CURRENT_SOURCE_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
  include(CPack)
endif()
