# The interpreter of .trap scripts.
add_subdirectory(script)

# Keys' names and pointers' shapes.
add_subdirectory(input)

# A display in a browser or a VNC viewer.
add_subdirectory(share)

# The command line.
add_subdirectory(cli)

# Programs to copy from.
add_subdirectory(examples)

# The benchmark.
if(TRAPEZE_BENCH)
  add_subdirectory(bench)
endif()
