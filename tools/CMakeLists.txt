# The command line.

# Programs to copy from.
add_subdirectory(examples)

# The benchmark.
