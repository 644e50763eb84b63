#pragma once

#include <trapeze/source.h>

#include <optional>

namespace trapeze {

/// Where a source's surface lies, if it is read pixel for pixel and with no filter.
std::optional<Box> aligned_box(const Source& source);

/// The pixels of `within` in which a source may be other than transparent.
Box visible_box(const Source& source, const Box& within);

}  // namespace trapeze
