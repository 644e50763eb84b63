foreach(example IN ITEMS clock gallery hello)
  add_executable(trapeze-${example} ${example}.cpp)
  target_link_libraries(trapeze-${example} PRIVATE trapeze::trapeze)
endforeach()
