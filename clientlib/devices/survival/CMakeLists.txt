target_sources(trapeze PRIVATE
  held_input.cpp inbox.cpp journal.cpp lifeline.cpp liveness.cpp mirror.cpp mirror_windows.cpp
  restoration.cpp stand_in.cpp survivor.cpp)
