#include "../property.h"

#include <array>

namespace trapeze::svg {
namespace {

constexpr auto kProperties = std::to_array<Property>({
    {"filter", nullptr},
});

}  // namespace

std::span<const Property> filter_properties() {
  return kProperties;
}

}  // namespace trapeze::svg
