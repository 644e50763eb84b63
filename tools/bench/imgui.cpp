// Dear ImGui's demo, scrolling with several sections open: the time to draw a frame beside that of
// SDL's software renderer, and the bytes that it sends over TLS.

#include "link.h"

#include <imgui_impl_trapeze.h>
#include <trapeze/trapeze.h>

#include <SDL.h>
#include <fmt/core.h>
#include <imgui_internal.h>

#include <algorithm>
#include <functional>

namespace trapeze::bench {
namespace {

constexpr Size kScreen{1280, 800};
constexpr Color kGround = Color::rgb(0x495A6B);
constexpr int kFrames = 300;

/// One run of the demo, as large as its window.
class Demo {
 public:
  explicit Demo(const Window& window) : window_(window) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplTrapeze_Init(window);
    next_frame();
    ImGuiWindow& demo = *ImGui::FindWindowByName("Dear ImGui Demo");
    ImGui::SetWindowPos(&demo, {0, 0});
    ImGui::SetWindowSize(&demo, {kScreen.width, kScreen.height});
    for (const char* section :
         {"Help", "Widgets", "Basic", "Bullets", "Text", "Plotting", "Color/Picker Widgets",
          "Layout & Scrolling", "Child windows", "Groups"})
      demo.StateStorage.SetInt(demo.GetID(section), 1);
    for (int i = 0; i < 5; ++i) next_frame();
  }
  Demo(const Demo&) = delete;
  Demo& operator=(const Demo&) = delete;
  ~Demo() {
    ImGui_ImplTrapeze_Shutdown();
    ImGui::DestroyContext();
  }

  /// Scrolls by seven pixels, and never shows the same frame twice.
  ImDrawData* next_frame() {
    ImGui_ImplTrapeze_NewFrame();
    ImGui::GetIO().DeltaTime = 1.0F / 60;
    ImGui::NewFrame();
    ImGui::SetNextWindowScroll({0, static_cast<float>(7 * frames_++)});
    ImGui::ShowDemoWindow();
    ImGui::Render();
    return ImGui::GetDrawData();
  }

  void draw(ImDrawData* frame) const {
    Canvas canvas(window_);
    canvas.clear(kGround);
    ImGui_ImplTrapeze_RenderDrawData(frame, canvas);
  }

 private:
  Window window_;
  int frames_ = 0;
};

/// Makes the calls of ImGui's own back end for it.
class SdlRenderer {
 public:
  SdlRenderer() {
    unsigned char* rgba = nullptr;
    Size size;
    ImGui::GetIO().Fonts->GetTexDataAsRGBA32(&rgba, &size.width, &size.height);
    fonts_ = SDL_CreateTexture(renderer_.get(), SDL_PIXELFORMAT_ABGR8888, SDL_TEXTUREACCESS_STATIC,
                               size.width, size.height);
    if (SDL_UpdateTexture(fonts_, nullptr, rgba, 4 * size.width) != 0) throw Error(SDL_GetError());
    SDL_SetTextureBlendMode(fonts_, SDL_BLENDMODE_BLEND);
  }

  void draw(const ImDrawData* frame) const {
    SDL_RenderSetClipRect(renderer_.get(), nullptr);
    SDL_SetRenderDrawColor(renderer_.get(), kGround.red, kGround.green, kGround.blue, 255);
    SDL_RenderClear(renderer_.get());
    for (int i = 0; i < frame->CmdListsCount; ++i) {
      const ImDrawList& list = *frame->CmdLists[i];
      for (const ImDrawCmd& command : list.CmdBuffer) {
        const auto [left, top, right, bottom] = command.ClipRect;
        const SDL_Rect clip{static_cast<int>(left), static_cast<int>(top),
                            static_cast<int>(right - left), static_cast<int>(bottom - top)};
        SDL_RenderSetClipRect(renderer_.get(), &clip);
        const ImDrawVert& first = list.VtxBuffer[static_cast<int>(command.VtxOffset)];
        SDL_RenderGeometryRaw(renderer_.get(), fonts_, &first.pos.x, sizeof first,
                              reinterpret_cast<const SDL_Color*>(&first.col), sizeof first,
                              &first.uv.x, sizeof first,
                              list.VtxBuffer.Size - static_cast<int>(command.VtxOffset),
                              list.IdxBuffer.Data + command.IdxOffset,
                              static_cast<int>(command.ElemCount), sizeof(ImDrawIdx));
      }
    }
    SDL_RenderFlush(renderer_.get());
  }

  const Image& image() const { return image_; }

 private:
  Image image_{kScreen, Format::argb32};
  std::unique_ptr<SDL_Surface, void (*)(SDL_Surface*)> surface_{
      SDL_CreateRGBSurfaceWithFormatFrom(image_.mutable_view().data, kScreen.width, kScreen.height,
                                         32, static_cast<int>(image_.view().stride),
                                         SDL_PIXELFORMAT_ARGB8888),
      SDL_FreeSurface};
  std::unique_ptr<SDL_Renderer, void (*)(SDL_Renderer*)> renderer_{
      SDL_CreateSoftwareRenderer(surface_.get()), SDL_DestroyRenderer};
  SDL_Texture* fonts_ = nullptr;
};

double milliseconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

/// The share of pixels whose green is far from the other picture's.
double share_that_differs(const Image& a, const Image& b) {
  int count = 0;
  for (int y = 0; y < kScreen.height; ++y) {
    for (int x = 0; x < kScreen.width; ++x)
      count += std::abs(a.pixel(x, y).green() - b.pixel(x, y).green()) > 50 ? 1 : 0;
  }
  return static_cast<double>(count) / (kScreen.width * kScreen.height);
}

void print_times(const std::filesystem::path& picture) {
  const Window window(memory_device(), kScreen);
  Demo demo(window);
  const SdlRenderer sdl;
  double ours = 0;
  double theirs = 0;
  double triangles = 0;
  double difference = 0;
  for (int i = 0; i < kFrames; ++i) {
    ImDrawData* frame = demo.next_frame();
    triangles += frame->TotalIdxCount / 3.0;
    ours += milliseconds_of([&] { demo.draw(frame); });
    theirs += milliseconds_of([&] { sdl.draw(frame); });
    if (i % 50 == 0)
      difference = std::max(difference, share_that_differs(window.read(), sdl.image()));
    if (i == kFrames / 2 && !picture.empty()) write_png(window.read(), picture);
  }
  fmt::print(
      "{:.0f} triangles a frame: Trapeze {:.2f} ms, SDL {:.2f} ms; at most {:.2f}% of the pixels "
      "differ\n",
      triangles / kFrames, ours / kFrames, theirs / kFrames, 100 * difference);
}

void print_bytes() {
  const Link link;
  const auto display = connect(link.address());
  const Window window(display, kScreen);
  Demo demo(window);
  std::vector<std::uint64_t> sizes;
  for (int i = 0; i <= kFrames; ++i) {
    const std::uint64_t before = link.bytes_sent();
    demo.draw(demo.next_frame());
    window.present();
    display->sync();
    if (i > 0) sizes.push_back(link.bytes_sent() - before);  // The first brings the fonts.
  }
  std::ranges::sort(sizes);
  fmt::print("Over TLS: {} bytes a frame at the median, and at most {}\n", sizes[kFrames / 2],
             sizes.back());
}

}  // namespace
}  // namespace trapeze::bench

/// An argument names a PNG file for one of the frames.
int main(int count, char** arguments) try {
  trapeze::bench::print_times(count > 1 ? arguments[1] : "");
  trapeze::bench::print_bytes();
} catch (const std::exception& error) {
  fmt::print(stderr, "trapeze-bench-imgui: {}\n", error.what());
  return 1;
}
