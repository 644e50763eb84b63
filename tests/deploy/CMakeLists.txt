trapeze_test(deploy_test SOURCES deploy_test.cpp LIBRARIES trapeze trapeze_test_support)
target_compile_definitions(deploy_test PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}")
add_dependencies(deploy_test trapezed trapeze_cli man_trapeze man_trapezed man_trapeze-script)
