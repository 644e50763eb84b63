#include <script/interpreter.h>

#include "command.h"
#include "line_reader.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <ios>

namespace trapeze::script {
namespace {

const Command& find_command(std::string_view name) {
  for (const auto table :
       {drawing_commands(), state_commands(), source_commands(), surface_commands(), pen_commands(),
        polygon_commands(), query_commands(), region_commands(), text_commands(),
        paragraph_commands(), toolkit_commands(), event_commands(), window_commands()}) {
    const auto row = std::ranges::find(table, name, &Command::name);
    if (row != table.end()) return *row;
  }
  throw Error(fmt::format("unknown command '{:.60}'", name));
}

void check_count(const Command& command, const Arguments& arguments) {
  const std::size_t count = arguments.size();
  const auto words_in = [](std::string_view text) -> std::size_t {
    return std::ranges::count(text, ' ') + !(text.empty() || text.ends_with(' '));
  };
  const std::string_view usage = command.usage;
  const bool too_few = count < words_in(usage.substr(0, usage.find('[')));
  const bool too_many = count > words_in(usage) && usage.find("...") == usage.npos;
  if (too_few || too_many) {
    throw Error(fmt::format("too {} arguments; it takes {}{}", too_few ? "few" : "many",
                            usage.empty() ? "none" : usage, arguments.comma_hint()));
  }
}

// Runs `step`, and puts what `context` returns before the message of any error.
template <typename Context, typename Step>
decltype(auto) blaming(const Context& context, const Step& step) {
  try {
    return step();
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", context(), error.what()));
  } catch (const std::ios_base::failure& error) {
    throw Error(ErrorKind::file,
                fmt::format("{}: cannot read: {}", context(), error.code().message()));
  } catch (const std::bad_alloc&) {
    throw Error(ErrorKind::quota, fmt::format("{}: out of memory", context()));
  }
}

class Interpreter {
 public:
  Interpreter(std::streambuf& text, std::string_view name, const Host& host)
      : lines_(text), name_(name), session_(host) {}

  std::optional<Surface> run() {
    const auto here = [&] { return place(lines_.number()); };
    while (const auto line = blaming(here, [&] { return lines_.next(); })) {
      const std::vector<std::string> words = blaming(here, [&] { return split_words(*line); });
      if (words.empty()) continue;
      Arguments arguments(words);
      const Command& command =
          blaming(here, [&]() -> const Command& { return find_command(arguments.keyword()); });
      execute(command, arguments);
    }
    confirm();
    blaming([&] { return name_; }, [&] { session_.check_groups_ended(); });
    if (!session_.has_target()) return std::nullopt;
    return session_.canvas().target();
  }

 private:
  std::string place(std::size_t line) const { return fmt::format("{}:{}", name_, line); }

  void execute(const Command& command, Arguments& arguments) {
    if (command.pace != Pace::queued) confirm();
    blaming([&] { return fmt::format("{}: {}", place(lines_.number()), command.name); },
            [&] {
              check_count(command, arguments);
              command.run(session_, arguments);
              if (!arguments.empty()) {
                throw Error(fmt::format("'{:.60}' is one argument too many", arguments.word()));
              }
              if (command.pace == Pace::confirmed) session_.host().device->sync();
            });
    if (command.pace != Pace::queued) return;
    last_queued_ = lines_.number();
    if (first_queued_ == 0) first_queued_ = last_queued_;
  }

  // Waits for the commands that are queued. An error then comes from one of their lines.
  void confirm() {
    if (first_queued_ == 0) return;
    const auto range = [&] {
      return first_queued_ == last_queued_
                 ? place(first_queued_)
                 : fmt::format("{}-{}", place(first_queued_), last_queued_);
    };
    blaming(range, [&] { session_.host().device->sync(); });
    first_queued_ = 0;
  }

  LineReader lines_;
  std::string_view name_;
  Session session_;
  std::size_t first_queued_ = 0;  // Zero if nothing is.
  std::size_t last_queued_ = 0;
};

}  // namespace

std::optional<Surface> run(std::streambuf& text, std::string_view name, const Host& host) {
  return Interpreter(text, name, host).run();
}

}  // namespace trapeze::script
