# The public headers include no other library's, so there is nothing else to find.
include(${CMAKE_CURRENT_LIST_DIR}/TrapezeTargets.cmake)
