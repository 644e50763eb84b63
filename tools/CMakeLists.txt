# The command line.

# Programs to copy from.

# The benchmark.
