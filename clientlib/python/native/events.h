#pragma once

#include "values.h"

#include <chrono>

namespace trapeze::python {

/// As the dataclass `Event`, and back.
py::object write_event(const Event& event);
Event read_event(py::handle event);

/// Python's times are in seconds. Throws an `Error` for NaN.
std::chrono::milliseconds in_milliseconds(double seconds);

/// What `copy` takes: text, or bytes by their MIME types.
using Copied = std::variant<std::string, std::map<std::string, std::string>>;
std::vector<ClipboardItem> clipboard_items(const Copied& copied);
/// None, a string for plain text, and bytes for any other type.
py::object write_pasted(const std::optional<std::string>& pasted, const std::string& type);

}  // namespace trapeze::python
