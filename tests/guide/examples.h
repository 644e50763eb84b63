#pragma once

#include <trapeze/trapeze.h>

namespace trapeze::test {

/// The code that is extracted from the guide calls one of these for each example, with the
/// heading of its section.
bool add_example(const char* heading, void (*draw)(Canvas&));
bool add_example(const char* heading, int (*program)());

}  // namespace trapeze::test
