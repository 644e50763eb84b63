#pragma once

#include <trapeze/path.h>

#include <string>
#include <string_view>
#include <vector>

namespace trapeze::svg {

struct PathData {
  Path path;  ///< The segments before the first mistake.
  /// The verbs that end no command, in order: the first pieces of an arc, and a move after `Z`.
  std::vector<std::size_t> joints;
  std::string mistake;  ///< What that is and where; empty if there is none.
};

/// How many of a path's points a verb takes.
constexpr std::size_t point_count(Path::Verb verb) {
  using enum Path::Verb;
  return verb == close ? 0 : verb == cubic ? 3 : verb == move || verb == line ? 1 : 2;
}

/// Reads the grammar of the `d` attribute.
PathData read_path_data(std::string_view data);

}  // namespace trapeze::svg
