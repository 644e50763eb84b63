# Any static library may end up inside a shared one, which exports only what TRAPEZE_API marks.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
add_compile_options(-fno-semantic-interposition)

# Installed programs and libraries find each other wherever the prefix is.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(CMAKE_INSTALL_RPATH $ORIGIN/${bin_to_lib})

# The number in the sonames. It grows, once in a release, when a public type changes its layout or
# its vtable. tests/compatibility/abi tells when.
set(TRAPEZE_ABI 2)

# How every shared object of ours is linked.
function(trapeze_link_shared target)
  set(exports ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/exports.map)
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${exports})
  target_link_options(${target} PRIVATE
    LINKER:--version-script=${exports},--exclude-libs=ALL,-Bsymbolic-functions,--as-needed)
  # Handlers for `fork` and for the end of a thread point into it, so it is never unloaded.
  target_link_options(${target} PRIVATE LINKER:-z,nodelete)
  # A sanitizer's own functions come from the program.
  if(NOT TRAPEZE_SANITIZE)
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()

# trapeze_public_library(TARGET NAME SUMMARY source...) makes a library for applications, which
# they know as trapeze::NAME. Its headers are in include/trapeze beside the caller.
function(trapeze_public_library target name summary)
  add_library(${target} SHARED ${ARGN})
  add_library(trapeze::${name} ALIAS ${target})
  string(REPLACE _ - file ${target})
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${file} EXPORT_NAME ${name} SUMMARY ${summary} INSTALL_RPATH $ORIGIN
    VERSION ${TRAPEZE_ABI}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH} SOVERSION ${TRAPEZE_ABI})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  trapeze_link_shared(${target})
  # A project that takes Trapeze in builds only the libraries that it links.
  if(NOT TRAPEZE_PROGRAMS)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()
