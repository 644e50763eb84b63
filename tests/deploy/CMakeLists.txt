trapeze_test(deploy_test SOURCES deploy_test.cpp LIBRARIES trapeze trapeze_test_support)
target_compile_definitions(deploy_test PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}"
  TRAPEZE_SOURCE="${PROJECT_SOURCE_DIR}" LIBRARY_FOLDER="${CMAKE_INSTALL_LIBDIR}")
add_dependencies(deploy_test trapezed trapeze_cli man_trapeze man_trapezed man_trapeze-script)

# FetchContent builds the libraries again, so it runs only with `tests/run -C Thorough`.
set_property(TEST deploy_test APPEND PROPERTY ENVIRONMENT "GTEST_FILTER=-*FetchContent")
add_test(NAME deploy_test_fetch_content CONFIGURATIONS Thorough
         COMMAND deploy_test --gtest_brief=1 --gtest_filter=*FetchContent)
set_tests_properties(deploy_test_fetch_content PROPERTIES TIMEOUT 3600
                     ENVIRONMENT LIBGL_ALWAYS_SOFTWARE=1)
