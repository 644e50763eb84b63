cmake_minimum_required(VERSION 3.25)
project(Client LANGUAGES CXX)

if(TRAPEZE_URL)
  include(FetchContent)
  FetchContent_Declare(Trapeze GIT_REPOSITORY ${TRAPEZE_URL} GIT_TAG ${TRAPEZE_TAG})
  FetchContent_MakeAvailable(Trapeze)
else()
  find_package(Trapeze 1.1 REQUIRED)
endif()

add_executable(client client.cpp)
target_link_libraries(client PRIVATE trapeze::trapeze trapeze::gl trapeze::print trapeze::svg)
