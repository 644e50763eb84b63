add_test(NAME python_test COMMAND ${Python_EXECUTABLE} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python_test PROPERTIES TIMEOUT 600 FIXTURES_REQUIRED guide_pictures
  ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;LIBGL_ALWAYS_SOFTWARE=1")

add_test(NAME python_packages CONFIGURATIONS Thorough
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packages ${PROJECT_BINARY_DIR})
set_tests_properties(python_packages PROPERTIES TIMEOUT 3600)
