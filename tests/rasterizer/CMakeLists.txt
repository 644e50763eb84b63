trapeze_test(rasterizer_test SOURCES coverage_test.cpp
             LIBRARIES trapeze_compositor trapeze_rasterizer trapeze_reference PkgConfig::PIXMAN)
