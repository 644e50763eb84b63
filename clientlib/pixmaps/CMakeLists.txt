target_sources(trapeze PRIVATE control_points.cpp facet.cpp palette.cpp pixmap.cpp visibility.cpp
                               warp.cpp)
