#include "command.h"

#include <trapeze/image_file.h>

#include <array>
#include <chrono>
#include <thread>

namespace trapeze::script {
namespace {

void surface(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const Size size{arguments.integer(), arguments.integer()};
  const bool is_seamless = arguments.trailing("seamless").has_value();
  const Format format =
      arguments.empty() ? Format::argb32 : arguments.row(kFormats, &FormatInfo::name).format;
  if (is_seamless && format != Format::argb32) throw Error("a seamless surface must be argb32");
  const bool keeps_samples = format == Format::argb32 && (is_seamless || session.host().seamless);
  const std::shared_ptr<Device>& device = session.host().device;
  session.define(name, Target(keeps_samples ? Surface::seamless(device, size)
                                            : Surface(device, size, format)));
  session.select(name);
}

void window(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const Size size{arguments.integer(), arguments.integer()};
  WindowOptions options{.seamless = arguments.trailing("seamless") || session.host().seamless};
  if (!arguments.empty()) options.position = Offset{arguments.integer(), arguments.integer()};
  session.define(name, Target(Window(session.host().device, size, options)));
  session.select(name);
}

void image(Session& session, Arguments& arguments) {
  const std::string& name = arguments.word();
  const std::string& file = arguments.word();
  const Profile profile = arguments.trailing("srgb") ? Profile::applied : Profile::ignored;
  session.define(name, Target(Surface::from_file(session.host().device, file, profile)));
}

void target(Session& session, Arguments& arguments) {
  session.select(arguments.word());
}

void forget(Session& session, Arguments& arguments) {
  session.forget(arguments.word());
}

void write(Session& session, Arguments& arguments) {
  write_png(session.canvas().target().read(), arguments.word());
}

void sync(Session& session, Arguments& /*arguments*/) {
  // The interpreter has waited for all that came before.
  session.host().print("synced");
}

void sleep(Session& session, Arguments& arguments) {
  const std::chrono::duration<double> pause(arguments.number(0, kLongestWait));
  session.host().device->flush();
  std::this_thread::sleep_for(pause);
}

constexpr auto kSurfaceCommands = std::to_array<Command>({
    {"surface", "NAME W H [FORMAT] [seamless]", surface, Pace::confirmed},
    {"window", "NAME W H [X Y] [seamless]", window, Pace::confirmed},
    {"image", "NAME FILE [srgb]", image, Pace::confirmed},
    {"target", "NAME", target},
    {"forget", "NAME", forget, Pace::confirmed},

    {"write", "FILE.png", write, Pace::waiting},
    {"sync", "", sync, Pace::waiting},
    {"sleep", "SECONDS", sleep},
});

}  // namespace

std::span<const Command> surface_commands() {
  return kSurfaceCommands;
}

}  // namespace trapeze::script
