#pragma once

#include <trapeze/trapeze.h>

namespace trapeze::test {

/// The code that is extracted from the guide calls one of these for each example.
bool add_example(int number, void (*draw)(Canvas&));
bool add_example(int number, int (*program)());

}  // namespace trapeze::test
