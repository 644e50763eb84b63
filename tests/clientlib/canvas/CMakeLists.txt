trapeze_test(canvas_test SOURCES canvas_test.cpp LIBRARIES trapeze trapeze_reference)
