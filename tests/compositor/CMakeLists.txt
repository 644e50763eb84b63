trapeze_test(compositor_test
             ON_GL_DRIVERS SOURCES budget_test.cpp context_test.cpp extremes_test.cpp filter_test.cpp
                     gl_test.cpp imprecise_test.cpp
                     neighbours_test.cpp operand_test.cpp operator_test.cpp pixman_test.cpp
                     reach_test.cpp
             LIBRARIES trapeze_compositor_gl trapeze_rasterizer trapeze_reference PkgConfig::PIXMAN)
target_include_directories(compositor_test PRIVATE ${PROJECT_SOURCE_DIR}/compositor)
# This one draws millions of costly pixels to test the accounts, which no driver has a part in.
# softpipe interprets its shaders, and takes minutes over it.
set_property(TEST compositor_test_softpipe APPEND PROPERTY
             ENVIRONMENT "GTEST_FILTER=*/gl:-On/Budgets.EachCostlyKind*")
# The longest test starts first, so that the others run beside it.
set_tests_properties(compositor_test_softpipe PROPERTIES COST 1000 TIMEOUT 1500)
