find_package(CapnProto REQUIRED)

trapeze_test(survival_test THREADED
  SOURCES absence_test.cpp cuts_test.cpp migration_test.cpp random_drawing.cpp relay.cpp
          return_test.cpp staleness_test.cpp
  LIBRARIES trapeze trapeze_socket trapeze_test_network trapeze_test_support trapeze_tunnel CapnProto::capnpc)
target_include_directories(survival_test PRIVATE ${PROJECT_SOURCE_DIR}/clientlib)
add_dependencies(survival_test trapeze_cli trapezed trapeze-paint)

add_test(NAME outage CONFIGURATIONS Thorough COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/outage ${PROJECT_BINARY_DIR})
