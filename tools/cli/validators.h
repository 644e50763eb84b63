#pragma once

#include <trapeze/display_info.h>

#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <charconv>
#include <optional>
#include <string>

// Checks and options that several subcommands have.

namespace trapeze::cli {

template <typename Number>
CLI::Validator number_within(Number least, Number most, const char* what) {
  const auto check = [=](std::string& text) -> std::string {
    Number value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc{} || stop != end || !(value >= least && value <= most)) {
      return fmt::format("'{}' is not a {} from {} to {}", text, what, least, most);
    }
    text = fmt::format("{}", value);
    return {};
  };
  return {check, ""};
}

/// CLI11 alone would read 010 as octal, and take an empty value for none.
inline CLI::Validator whole_number(std::int64_t least, std::int64_t most) {
  return number_within(least, most, "whole number");
}

inline CLI::Validator real_number(double least, double most) {
  return number_within(least, most, "number");
}

inline void add_display(CLI::App& command, std::optional<std::string>& display) {
  command.add_option("--display", display, "A socket or tls:HOST:PORT; else TRAPEZE_DISPLAY")
      ->type_name("ADDRESS");
}

inline CLI::Option* add_window(CLI::App& command, const std::string& name,
                               std::optional<WindowId>& window, const std::string& meaning) {
  return command.add_option(name, window, meaning)
      ->type_name("ID")
      ->transform(whole_number(1, INT64_MAX));
}

}  // namespace trapeze::cli
