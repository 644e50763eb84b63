add_subdirectory(values)
add_subdirectory(wire)
add_subdirectory(tunnel)
