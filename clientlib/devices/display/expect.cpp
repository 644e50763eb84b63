// Comparing a display with an approved picture.

#include <trapeze/control.h>
#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <fmt/core.h>

#include <algorithm>

#include "files/difference.h"
#include "socket.h"

namespace trapeze {
namespace {

namespace fs = std::filesystem;
using std::chrono::milliseconds;

/// Before a picture is approved, its application has this long to say that it is idle.
constexpr milliseconds kTimeToFallIdle{5000};
/// Where it does not, a picture is at rest once it has stayed the same for this long.
constexpr milliseconds kRest{1000};

fs::path beside(fs::path approved, const char* kind) {
  return approved.replace_extension(fmt::format(".{}.png", kind));
}

/// The picture as it would come back from a file, which holds no more colour than alpha.
Image look(Control& control, WindowId window) {
  Image picture = control.screenshot(window);
  const std::span<const std::byte> bytes = picture.bytes();
  for (std::size_t i = 0; i < bytes.size(); i += 4) {
    if (std::max({bytes[i], bytes[i + 1], bytes[i + 2]}) > bytes[i + 3])
      return decode_image(encode_png(picture));
  }
  return picture;
}

bool has_fallen_idle(Control& control, const ExpectOptions& options) try {
  control.wait_until_idle(std::min(options.timeout, kTimeToFallIdle), options.window);
  return true;
} catch (const Error& error) {
  if (error.kind() != ErrorKind::timeout && error.kind() != ErrorKind::unsupported) throw;
  return false;
}

Image picture_at_rest(Control& control, const ExpectOptions& options) {
  if (has_fallen_idle(control, options)) return look(control, options.window);
  const display::Deadline deadline = display::deadline_after(options.timeout);
  Image picture = look(control, options.window);
  const auto has_changed = [&](const DisplayInfo& /*info*/) {
    const Image earlier = std::exchange(picture, look(control, options.window));
    return !Difference(earlier, picture, 0, options.ignored).is_none();
  };
  while (control.wait_until(has_changed, kRest)) {
    if (display::time_until(deadline).count() == 0)
      throw Error(ErrorKind::timeout, "the picture keeps changing, so it cannot be approved");
  }
  return picture;
}

void approve(const Image& picture, const fs::path& file, std::span<const Box> ignored) {
  try {
    // A file that still matches keeps its bytes, and so stays out of a commit.
    const Image old = read_image(file);
    if (Difference(old, picture, 0, ignored).is_none()) return;
  } catch (const Error&) {
    // There is none yet.
  }
  write_png(picture, file);
}

void await_match(Control& control, const fs::path& file, const ExpectOptions& options) {
  if (std::error_code ignored; !fs::exists(file, ignored)) {
    throw Error(ErrorKind::file,
                fmt::format("there is no approved picture {}; update makes one", file.string()));
  }
  const Image approved = read_image(file);
  Image actual;
  const auto compare = [&] { return Difference(approved, actual, 0, options.ignored); };
  const auto matches = [&](const DisplayInfo& /*info*/) {
    actual = look(control, options.window);
    return compare().is_none();
  };
  if (control.wait_until(matches, options.timeout)) return;

  const Difference difference = compare();
  write_png(actual, beside(file, "actual"));
  write_png(difference.map(), beside(file, "diff"));
  throw Error(ErrorKind::timeout,
              fmt::format("waited {} s in vain for {}: {}; see {} and {}",
                          std::chrono::duration<double>(options.timeout).count(), file.string(),
                          difference.summary(), beside(file, "actual").string(),
                          beside(file, "diff").string()));
}

}  // namespace

void Control::expect(const fs::path& approved, const ExpectOptions& options) {
  options.update ? approve(picture_at_rest(*this, options), approved, options.ignored)
                 : await_match(*this, approved, options);
  std::error_code missing;
  for (const char* kind : {"actual", "diff"}) fs::remove(beside(approved, kind), missing);
}

}  // namespace trapeze
