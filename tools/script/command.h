#pragma once

#include "arguments.h"
#include "session.h"

namespace trapeze::script {

/// Whether the interpreter waits for the device before and after a command. A display reports
/// errors late, and waiting pins them to the right line.
enum class Pace : std::uint8_t {
  queued,
  confirmed,  ///< For a command that a display may well refuse.
  waiting,    ///< Before it only, for a command that leaves nothing to confirm.
};

/// A row of the command tables.
struct Command {
  std::string_view name;
  /// Shown in errors, and it sets how many words the command takes: those in brackets are optional,
  /// and `...` allows any number more.
  std::string_view usage;
  void (*run)(Session& session, Arguments& arguments);
  Pace pace = Pace::queued;
};

/// A year, in seconds.
inline constexpr double kLongestWait = 365 * 24 * 3600;

/// Making, choosing and saving surfaces.
std::span<const Command> surface_commands();
/// Showing windows.
std::span<const Command> window_commands();
/// Events, the screen and the clipboard.
std::span<const Command> event_commands();
/// What to draw with.
std::span<const Command> source_commands();
/// How to stroke.
std::span<const Command> pen_commands();
/// The transform and the rest of the state.
std::span<const Command> state_commands();
/// Drawing, clipping and groups.
std::span<const Command> drawing_commands();
/// Fonts and text.
std::span<const Command> text_commands();
/// Wrapped text, and questions about it.
std::span<const Command> paragraph_commands();
/// Patterns, draw operations, filters and the current position.
std::span<const Command> toolkit_commands();
/// Trapezoids, triangles and kept shapes.
std::span<const Command> polygon_commands();
/// Regions and control points.
std::span<const Command> region_commands();
/// Questions about paths, with printed answers.
std::span<const Command> query_commands();

/// Takes `NAME [X Y]`: a named source, moved to there.
Source placed_source(const Session& session, Arguments& arguments);
/// Takes the words that are left, in which `\n` breaks the line and `\\` is a backslash.
std::string take_string(Arguments& arguments);
Font font_of(const Session& session, const TextSettings& text_settings);

}  // namespace trapeze::script
