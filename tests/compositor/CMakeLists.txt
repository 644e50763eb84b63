trapeze_test(compositor_test
             SOURCES budget_test.cpp context_test.cpp extremes_test.cpp filter_test.cpp
                     operand_test.cpp operator_test.cpp pixman_test.cpp reach_test.cpp
             LIBRARIES trapeze_compositor trapeze_rasterizer trapeze_reference PkgConfig::PIXMAN)
