add_executable(draws_late draws_late.cpp)
target_link_libraries(draws_late PRIVATE trapeze_svg)
target_compile_options(draws_late PRIVATE -O0)

trapeze_test(process_test SOURCES process_test.cpp LIBRARIES trapeze trapeze_test_support)
add_dependencies(process_test draws_late)

# A program of its own, since it replaces `operator new`.
trapeze_test(allocation_test SOURCES allocation_test.cpp LIBRARIES trapeze)
