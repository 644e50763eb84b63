# CMakePresets.json has the combinations that the tests pass under.
if(TRAPEZE_SANITIZE)
  add_compile_options(-fsanitize=${TRAPEZE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS TRAPEZE_SANITIZED)
  add_link_options(-fsanitize=${TRAPEZE_SANITIZE})
endif()

# Branches guide the fuzzer. Tracing comparisons as well would slow drawing tenfold.
if(TRAPEZE_FUZZ)
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()
