# The command line.
add_subdirectory(cli)

# Programs to copy from.
add_subdirectory(examples)

# The benchmark.
if(TRAPEZE_BENCH)
  add_subdirectory(bench)
endif()
