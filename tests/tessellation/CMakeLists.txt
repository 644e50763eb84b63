trapeze_test(tessellation_test SOURCES fill_test.cpp path_test.cpp stroke_test.cpp
             LIBRARIES trapeze_reference)
