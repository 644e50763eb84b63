trapeze_test(region_test SOURCES region_test.cpp LIBRARIES trapeze trapeze_reference)
