pkg_check_modules(EPOXY REQUIRED IMPORTED_TARGET epoxy)

trapeze_test(mixing_test SOURCES mixing_test.cpp
             LIBRARIES trapeze_gl trapeze_compositor_gl trapeze_test_support PkgConfig::EPOXY)
add_dependencies(mixing_test trapeze-cube)

# OpenGL 3.3 has less state, and the back end takes other paths on it.
add_test(NAME mixing_test_softpipe COMMAND mixing_test --gtest_brief=1)
set_tests_properties(mixing_test_softpipe PROPERTIES TIMEOUT 600
  ENVIRONMENT "LIBGL_ALWAYS_SOFTWARE=1;GALLIUM_DRIVER=softpipe")
