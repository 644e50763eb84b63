#include <trapeze/error.h>

#include <SDL.h>
#include <epoxy/gl.h>
#include <fmt/core.h>

#include <condition_variable>
#include <cstdint>
#include <mutex>

#include "output/output.h"

namespace trapeze::daemon {
namespace {

[[noreturn]] void throw_no_desktop(std::string_view cause) {
  throw Error(fmt::format("cannot open a window: {}; --headless needs none", cause));
}

template <typename Pointer>
Pointer checked(Pointer pointer) {
  if (pointer == nullptr) throw_no_desktop(SDL_GetError());
  return pointer;
}

/// SDL's video, started for as long as this lives.
struct Video {
  Video() {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    // Left alone, SDL falls back to drivers that show nothing. The environment outranks this hint.
    SDL_SetHint(SDL_HINT_VIDEODRIVER, "x11,wayland");
    if (SDL_Init(SDL_INIT_VIDEO) != 0) throw_no_desktop(SDL_GetError());
  }
  Video(const Video&) = delete;
  Video& operator=(const Video&) = delete;
  ~Video() { SDL_Quit(); }
};

/// A window on the desktop that shows a texture, pixel for pixel.
class TextureWindow {
 public:
  explicit TextureWindow(Size size) : size_(size) {
    for (const SDL_GLattr channel : {SDL_GL_RED_SIZE, SDL_GL_GREEN_SIZE, SDL_GL_BLUE_SIZE}) {
      SDL_GL_SetAttribute(channel, 8);
    }
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    window_.reset(
        checked(SDL_CreateWindow("Trapeze", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                 size.width, size.height, SDL_WINDOW_OPENGL)));
    context_.reset(checked(SDL_GL_CreateContext(window_.get())));
    SDL_GL_SetSwapInterval(1);
    bind_texture();
  }

  /// Replaces `box` of the texture with that of `image`.
  void upload(const ImageView& image, const Box& box) {
    glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(image.stride / sizeof(Premultiplied)));
    glTexSubImage2D(GL_TEXTURE_2D, 0, box.left, box.top, box.width(), box.height(), GL_BGRA,
                    GL_UNSIGNED_INT_8_8_8_8_REV, image.part(box).data);
  }

  /// Returns once the desktop has the picture.
  void show() {
    Size drawable;
    SDL_GL_GetDrawableSize(window_.get(), &drawable.width, &drawable.height);
    if (drawable != size_) glClear(GL_COLOR_BUFFER_BIT);
    // OpenGL's rows run upwards, so the copy flips. It scales nothing and filters nothing.
    glBlitFramebuffer(0, 0, size_.width, size_.height, 0, drawable.height, size_.width,
                      drawable.height - size_.height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    SDL_GL_SwapWindow(window_.get());
    glFinish();
  }

 private:
  // The texture and its framebuffer stay bound, and go with the context.
  void bind_texture() const {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size_.width, size_.height, 0, GL_BGRA,
                 GL_UNSIGNED_INT_8_8_8_8_REV, nullptr);
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    if (glCheckFramebufferStatus(GL_READ_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
      throw_no_desktop(fmt::format("OpenGL has no {}x{} texture", size_.width, size_.height));
    }
    glDisable(GL_DITHER);
    glClearColor(0, 0, 0, 1);
  }

  Size size_;
  Video video_;
  std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window_{nullptr, SDL_DestroyWindow};
  std::unique_ptr<void, void (*)(SDL_GLContext)> context_{nullptr, SDL_GL_DeleteContext};
};

class DesktopOutput final : public Output {
 public:
  explicit DesktopOutput(Screen& screen)
      : screen_(screen), window_(screen.size()), copy_(screen.size(), Format::xrgb32) {}

  std::string_view name() const override { return "desktop"; }

  void run() override {
    draw(true);
    SDL_Event event{};
    while (SDL_WaitEvent(&event) != 0 && event.type != SDL_QUIT) {
      if (event.type == SDL_USEREVENT) draw(false);
      if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_EXPOSED) {
        draw(true);
      }
    }
    stop();
  }

  void stop() override {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
    progress_.notify_all();
    push_event(SDL_QUIT);
  }

  void refresh() override {
    const std::lock_guard lock(mutex_);
    // One event in the queue serves every change until the next frame starts.
    if (changes_++ == changes_started_) push_event(SDL_USEREVENT);
  }

  void wait_until_shown() override {
    std::unique_lock lock(mutex_);
    progress_.wait(lock, [&, wanted = changes_] { return stopped_ || changes_shown_ >= wanted; });
  }

 private:
  static void push_event(SDL_EventType type) {
    SDL_Event event{.type = type};
    SDL_PushEvent(&event);
  }

  void draw(bool exposed) {
    std::unique_lock lock(mutex_);
    changes_started_ = changes_;
    lock.unlock();

    const std::vector<Box> damage = screen_.update(copy_.mutable_view());
    for (const Box& box : damage) window_.upload(copy_.view(), box);
    if (exposed || !damage.empty()) window_.show();

    lock.lock();
    changes_shown_ = changes_started_;
    progress_.notify_all();
  }

  Screen& screen_;
  TextureWindow window_;
  Image copy_;  // Lets the upload run while clients present.

  std::mutex mutex_;
  std::condition_variable progress_;
  std::uint64_t changes_ = 0;
  std::uint64_t changes_started_ = 0;
  std::uint64_t changes_shown_ = 0;
  bool stopped_ = false;
};

}  // namespace

std::unique_ptr<Output> make_desktop_output(Screen& screen) {
  return std::make_unique<DesktopOutput>(screen);
}

}  // namespace trapeze::daemon
