#include "trace.h"

#include <wire/inert_text.h>

#include <capnp/dynamic.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace trapeze::display::trace {
namespace {

using capnp::DynamicValue;

constexpr unsigned kItemsShown = 10;

std::string describe(const DynamicValue::Reader& value);

// Only what differs from its default, and the member of a union that is set.
std::string describe(const capnp::DynamicStruct::Reader& value) {
  std::string text;
  for (const auto field : value.getSchema().getFields()) {
    const auto proto = field.getProto();
    const bool in_union = proto.getDiscriminantValue() != capnp::schema::Field::NO_DISCRIMINANT;
    if (!value.has(field, in_union ? capnp::HasMode::NON_NULL : capnp::HasMode::NON_DEFAULT)) {
      continue;
    }
    const DynamicValue::Reader member = value.get(field);
    text += text.empty() ? "" : ", ";
    text += proto.getName().cStr();
    if (proto.getName() == "color") {
      text += fmt::format(" = {:#010x}", member.as<std::uint32_t>());
    } else if (member.getType() != DynamicValue::VOID) {
      text += " = " + describe(member);
    }
  }
  return "(" + text + ")";
}

std::string describe(const capnp::DynamicList::Reader& list) {
  std::string text;
  for (unsigned i = 0; i < std::min(list.size(), kItemsShown); ++i) {
    text += (i > 0 ? ", " : "") + describe(list[i]);
  }
  if (list.size() > kItemsShown) text += fmt::format(", and {} more", list.size() - kItemsShown);
  return "[" + text + "]";
}

std::string describe(const DynamicValue::Reader& value) {
  switch (value.getType()) {
    case DynamicValue::STRUCT:
      return describe(value.as<capnp::DynamicStruct>());
    case DynamicValue::LIST:
      return describe(value.as<capnp::DynamicList>());
    case DynamicValue::DATA:
      return fmt::format("{} bytes", value.as<capnp::Data>().size());
    default:
      return kj::str(value).cStr();
  }
}

void print_line(const std::string& line) {
  std::fprintf(stderr, "trapeze: %s\n", wire::inert_text(line).c_str());
}

}  // namespace

bool is_wanted() {
  const char* value = std::getenv("TRAPEZE_DEBUG");
  return value != nullptr && *value != '\0' && std::string_view(value) != "0";
}

void print(std::uint64_t serial, protocol::Request::Reader request) {
  print_line(fmt::format("-> {} {}", serial, describe(capnp::toDynamic(request))));
}

void print(protocol::Reply::Reader reply) {
  print_line("<- " + describe(capnp::toDynamic(reply)));
}

}  // namespace trapeze::display::trace
