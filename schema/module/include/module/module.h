// OpenSSL, qpdf and OpenGL's loader take longer to load than a small picture takes to draw, and
// most jobs use none of them. So the code that calls each is a module, which is loaded on first
// use.
//
// A module's interface is a table: a struct of function pointers, with the module's name as
// `kName`. The module defines it as `extern "C" TRAPEZE_API const Table trapeze_module`.

#pragma once

#include <trapeze/api.h>

namespace trapeze::module {

/// The table of the module `name`, from this release's folder beside `libtrapeze`. It stays loaded.
/// Throws an `Error` if it, or a library that it needs, is missing.
const void* load_table(const char* name);

/// The same with its type. Only the first call that succeeds does any work.
template <typename Table>
const Table& load() {
  static const auto* const table = static_cast<const Table*>(load_table(Table::kName));
  return *table;
}

}  // namespace trapeze::module
