trapeze_test(compositor_test THREADED
             ON_GL_DRIVERS SOURCES budget_test.cpp context_test.cpp extremes_test.cpp filter_test.cpp
                     gl_test.cpp imprecise_test.cpp long_work_test.cpp mesh_test.cpp
                     neighbours_test.cpp operand_test.cpp operator_test.cpp pixman_test.cpp
                     affected_area_test.cpp boxes_test.cpp
             LIBRARIES trapeze_compositor_gl trapeze_rasterizer trapeze_reference PkgConfig::PIXMAN)
target_include_directories(compositor_test PRIVATE ${PROJECT_SOURCE_DIR}/compositor)
# softpipe interprets its shaders, and takes ten minutes over these. They always run on the CPU and
# on llvmpipe, and on softpipe with `tests/run -C Thorough`.
set(long "On/Budgets.*/gl:On/LongWork.*/gl:On/Extremes.*AffectedArea/gl:On/OpenGl.TwoThousand*/gl")
set_property(TEST compositor_test_softpipe APPEND PROPERTY ENVIRONMENT "GTEST_FILTER=*/gl:-${long}")
add_test(NAME compositor_test_softpipe_long CONFIGURATIONS Thorough
         COMMAND compositor_test --gtest_brief=1 --gtest_filter=${long})
set_tests_properties(compositor_test_softpipe_long PROPERTIES TIMEOUT 3600
  ENVIRONMENT "RC_PARAMS=seed=1;LIBGL_ALWAYS_SOFTWARE=1;GALLIUM_DRIVER=softpipe")
# The longest tests start first, so that the others run beside them.
set_tests_properties(compositor_test_softpipe compositor_test_llvmpipe PROPERTIES COST 1000)
