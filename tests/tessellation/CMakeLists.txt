trapeze_test(tessellation_test 
             SOURCES brush_test.cpp fill_test.cpp hairline_test.cpp query_test.cpp
                     path_test.cpp stroke_test.cpp
             LIBRARIES trapeze_reference)
