add_subdirectory(values)
add_subdirectory(module)
add_subdirectory(wire)
add_subdirectory(tunnel)
