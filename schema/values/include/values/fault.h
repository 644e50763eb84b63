#pragma once

#include <trapeze/operand.h>

namespace trapeze {

/// What is wrong with the numbers of `operand`, such as NaN or stops out of order; else null.
const char* find_fault(const Operand& operand);

}  // namespace trapeze
