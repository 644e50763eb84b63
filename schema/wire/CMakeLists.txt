# What both ends of a connection share: the protocol, its framing, and the conversions between the
# plain values and the wire.
find_package(CapnProto REQUIRED)

set(CAPNPC_SRC_PREFIX ${PROJECT_SOURCE_DIR}/schema)
set(CAPNPC_OUTPUT_DIR ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${CAPNPC_OUTPUT_DIR})
capnp_generate_cpp(protocol_source protocol_header ${PROJECT_SOURCE_DIR}/schema/trapeze.capnp)

add_library(trapeze_wire STATIC ${protocol_source} address.cpp descriptor.cpp display_info.cpp
                                drawing.cpp event.cpp event_queue.cpp failure.cpp
                                frame_reader.cpp inert_text.cpp mesh.cpp message.cpp migration.cpp
                                operand.cpp outline.cpp patience.cpp pixels.cpp private_folder.cpp quotas.cpp
                                window.cpp window_requests.cpp)
target_include_directories(trapeze_wire PUBLIC include)
target_include_directories(trapeze_wire SYSTEM PUBLIC ${CAPNPC_OUTPUT_DIR})
target_link_libraries(trapeze_wire PUBLIC trapeze_values CapnProto::capnp PRIVATE fmt::fmt)
# Cap'n Proto returns a reader field by field. A copy of two fields as one vector would wait for
# both stores to reach the cache, which takes longer than the rest of decoding.
target_compile_options(trapeze_wire PRIVATE -fno-tree-slp-vectorize)
