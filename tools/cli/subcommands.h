#pragma once

#include "picture.h"

#include <trapeze/display.h>
#include <trapeze/image_file.h>
#include <trapeze/print.h>

#include <functional>
#include <vector>

// What the command line calls once it is parsed. Each throws an `Error` when it fails. `display` is
// an address as `connect` takes it.

namespace trapeze::cli {

enum class FileFormat : std::uint8_t { png, jpeg, webp, pdf, postscript };

/// The format that a file's name asks for. One with no extension is PNG.
FileFormat format_of(const std::string& output);

constexpr bool is_for_print(FileFormat format) {
  return format == FileFormat::pdf || format == FileFormat::postscript;
}

struct RenderOptions {
  Picture picture;
  std::vector<std::string> more_pages;  ///< Files to draw alike, for PDF and PostScript.
  std::string output;
  FileFormat format = FileFormat::png;
  std::optional<int> quality;          ///< For JPEG and WebP.
  std::optional<std::string> backend;  ///< Without one, the CPU or whatever the display has.
  int threads = 0;
  Tones tones = Tones::color;  ///< For PNG.
  ConnectOptions connection;
  PrintOptions print;  ///< For PDF and PostScript.
};

/// Draws in this process unless there is a `display`.
void render(const RenderOptions& options, const std::optional<std::string>& display);

struct BatchOptions {
  std::vector<std::string> inputs;
  std::filesystem::path folder;  ///< Where the results go, each named after its input.
  std::string format = "png";
};

/// Renders each input with `options`, several at a time. It fails last, if any of them did.
void render_all(const BatchOptions& batch, RenderOptions options,
                const std::optional<std::string>& display);

void run(const Picture& script, const std::string& display, const ConnectOptions& options);
void show(const Picture& picture, const std::string& display, const ConnectOptions& options);
/// Has the application in process `pid` go to the display at `address`.
void migrate(int pid, const std::string& address);
void screenshot(const std::string& output, std::optional<WindowId> window,
                const std::string& display);
void info(bool as_json, const std::string& display);
void windows(bool as_json, const std::string& display);

struct WithOptions {
  std::vector<std::string> daemon;  ///< Its options.
  std::optional<std::string> socket;
  std::optional<std::string> recording;
  std::vector<std::string> fonts;  ///< Files and folders.
};

/// Runs `command` against a headless daemon of its own, and returns the status to exit with.
int with(const WithOptions& options, const std::vector<std::string>& command);

inline constexpr double kDefaultTimeout = 30;

struct WaitOptions {
  std::optional<WindowId> window;
  std::string title;
  std::size_t count = 1;
  std::uint64_t frames = 1;
  bool next_frame = false;
  bool closed = false;
  bool idle = false;
  double timeout = kDefaultTimeout;  ///< In seconds.
};

std::chrono::milliseconds in_milliseconds(double seconds);

void wait(const WaitOptions& options, const std::string& display);

struct ActOptions {
  std::optional<WindowId> window;
  bool wait = false;  ///< For a new frame of that window, or of any.
  bool idle = false;  ///< Until its application is, or all are.
  double timeout = kDefaultTimeout;
};

void act(const ActOptions& options, const std::function<void(Control&)>& action,
         const std::string& display);

struct ClipboardOptions {
  std::optional<std::string> text;
  bool from_input = false;
  std::string type = kPlainText;
  bool lists_types = false;
};

void clipboard(const ClipboardOptions& options, const std::string& display);

/// Makes or revokes the token of one remote application.
void token(const std::string& name, bool revokes, const std::optional<std::string>& folder);

/// Makes what a remote display needs, in `folder` or the default one, and says what goes where.
void credentials(const std::optional<std::string>& folder);

struct CompareOptions {
  std::string first;
  std::string second;
  int tolerance = 0;
  std::optional<std::string> diff;
};

/// Prints how the pictures differ, and returns whether they agree within the tolerance.
bool compare(const CompareOptions& options);

/// Writes a PNG to a file, or to standard output for `-`.
void save(const Image& image, const std::string& output, Tones tones = Tones::color);

}  // namespace trapeze::cli
