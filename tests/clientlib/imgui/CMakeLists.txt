trapeze_test(imgui_test SOURCES imgui_test.cpp LIBRARIES trapeze_imgui trapeze_test_support)
add_dependencies(imgui_test trapezed trapeze-imgui)
