trapeze_test(rasterizer_test ON_GL_DRIVERS SOURCES coverage_test.cpp outline_test.cpp
             LIBRARIES trapeze_compositor_gl trapeze_rasterizer trapeze_reference PkgConfig::PIXMAN)
