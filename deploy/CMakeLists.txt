# What `cmake --install` and CPack put in place.
include(libraries.cmake)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME bin)
install(TARGETS trapeze_cli trapezed)
install(TARGETS trapeze_gl_module trapeze_keysyms_module trapeze_print_module trapeze_share_module
        LIBRARY DESTINATION ${module_folder})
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

if(PROJECT_IS_TOP_LEVEL)
  include(debian.cmake)
endif()
