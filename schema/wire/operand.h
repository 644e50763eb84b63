#pragma once

#include <trapeze.capnp.h>
#include <trapeze/operand.h>
#include <wire/drawing.h>

#include <string_view>

namespace trapeze::wire {

void encode(const Operand& operand, protocol::Operand::Builder out);

/// Overwrites `out`, which then borrows from `lists`. `field` names the operand in errors.
void decode(const protocol::Operand::Reader& in, std::string_view field, OperandLists& lists,
            Operand& out);

/// Throws an `Error` for lists that no daemon takes.
void check_lists(const Operand& operand, std::string_view field);

}  // namespace trapeze::wire
