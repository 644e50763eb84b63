# The interpreter of .trap scripts.
add_subdirectory(script)

# The command line.
add_subdirectory(cli)

# Programs to copy from.
add_subdirectory(examples)

# The benchmark.
if(TRAPEZE_BENCH)
  add_subdirectory(bench)
endif()
