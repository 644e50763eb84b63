target_sources(trapeze PRIVATE memory_device.cpp)
