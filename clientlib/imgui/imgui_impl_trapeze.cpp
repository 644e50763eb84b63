#include "imgui_impl_trapeze.h"

#include <trapeze/display.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cfloat>
#include <cmath>
#include <deque>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

namespace {

using namespace trapeze;
using Kind = Event::Kind;

struct Backend {
  Window window;
  std::optional<Surface> fonts{};
  std::deque<Event> input{};
  std::optional<std::chrono::microseconds> frame_time{};  ///< Of the last `frame` event.
  std::optional<std::chrono::duration<float>> elapsed{};  ///< By such events, since the last frame.
  std::chrono::steady_clock::time_point last_frame = std::chrono::steady_clock::now();
  ImGuiMouseCursor cursor = ImGuiMouseCursor_Arrow;
  std::string pasted{};
  std::vector<MeshVertex> vertices{};
  std::vector<std::uint32_t> indices{};
};

Backend& backend() {
  IM_ASSERT(ImGui::GetIO().BackendPlatformUserData != nullptr && "Call ImGui_ImplTrapeze_Init");
  return *static_cast<Backend*>(ImGui::GetIO().BackendPlatformUserData);
}

const std::map<std::string_view, int>& named_keys() {
  static const std::map<std::string_view, int> keys{{"tab", ImGuiKey_Tab},
                                                    {"left", ImGuiKey_LeftArrow},
                                                    {"right", ImGuiKey_RightArrow},
                                                    {"up", ImGuiKey_UpArrow},
                                                    {"down", ImGuiKey_DownArrow},
                                                    {"page-up", ImGuiKey_PageUp},
                                                    {"page-down", ImGuiKey_PageDown},
                                                    {"home", ImGuiKey_Home},
                                                    {"end", ImGuiKey_End},
                                                    {"insert", ImGuiKey_Insert},
                                                    {"delete", ImGuiKey_Delete},
                                                    {"backspace", ImGuiKey_Backspace},
                                                    {"space", ImGuiKey_Space},
                                                    {"enter", ImGuiKey_Enter},
                                                    {"escape", ImGuiKey_Escape}};
  return keys;
}

/// From 1 for `f1`, or else 0.
int function_key(std::string_view key) {
  for (int number = 1; number <= 12; ++number) {
    if (key.starts_with('f') && key.substr(1) == std::to_string(number)) return number;
  }
  return 0;
}

// ImGui 1.87 replaced its arrays of input with calls.
#if IMGUI_VERSION_NUM >= 18700

void map_keys(ImGuiIO& /*io*/) {}

void set_key(ImGuiIO& io, std::string_view key, bool is_down) {
  const char only = key.size() == 1 ? key[0] : '\0';
  const int number = named_keys().contains(key)   ? named_keys().at(key)
                     : only >= 'a' && only <= 'z' ? ImGuiKey_A + (only - 'a')
                     : only >= '0' && only <= '9' ? ImGuiKey_0 + (only - '0')
                     : function_key(key) > 0      ? ImGuiKey_F1 + (function_key(key) - 1)
                                                  : ImGuiKey_None;
  io.AddKeyEvent(static_cast<ImGuiKey>(number), is_down);
}

void set_modifiers(ImGuiIO& io, Modifiers held) {
  io.AddKeyEvent(ImGuiMod_Shift, held.shift);
  io.AddKeyEvent(ImGuiMod_Ctrl, held.control);
  io.AddKeyEvent(ImGuiMod_Alt, held.alt);
  io.AddKeyEvent(ImGuiMod_Super, held.super);
}

void set_pointer(ImGuiIO& io, ImVec2 at) {
  io.AddMousePosEvent(at.x, at.y);
}
void set_button(ImGuiIO& io, int button, bool is_down) {
  io.AddMouseButtonEvent(button, is_down);
}
void add_scroll(ImGuiIO& io, ImVec2 by) {
  io.AddMouseWheelEvent(by.x, by.y);
}

#else

// In `KeysDown` a key that types has its character's code, and F1 is 257.
constexpr int kNamedKeys = 128;
constexpr int kFunctionKeys = 256;

void map_keys(ImGuiIO& io) {
  for (const auto& [name, key] : named_keys()) io.KeyMap[key] = kNamedKeys + key;
  for (int key = ImGuiKey_A; const char letter : std::string_view("acvxyz"))
    io.KeyMap[key++] = static_cast<unsigned char>(letter);
}

void set_key(ImGuiIO& io, std::string_view key, bool is_down) {
  if (named_keys().contains(key)) io.KeysDown[kNamedKeys + named_keys().at(key)] = is_down;
  if (key.size() == 1) io.KeysDown[key[0] & 0x7F] = is_down;
  if (function_key(key) > 0) io.KeysDown[kFunctionKeys + function_key(key)] = is_down;
}

void set_modifiers(ImGuiIO& io, Modifiers held) {
  io.KeyShift = held.shift;
  io.KeyCtrl = held.control;
  io.KeyAlt = held.alt;
  io.KeySuper = held.super;
}

void set_pointer(ImGuiIO& io, ImVec2 at) {
  io.MousePos = at;
}
void set_button(ImGuiIO& io, int button, bool is_down) {
  io.MouseDown[button] = is_down;
}
void add_scroll(ImGuiIO& io, ImVec2 by) {
  io.MouseWheelH += by.x;
  io.MouseWheel += by.y;
}

#endif

ImVec2 to_imgui(Point point) {
  return {static_cast<float>(point.x), static_cast<float>(point.y)};
}

void apply(ImGuiIO& io, const Event& event) {
  switch (event.kind) {
    case Kind::pointer_leave:
      return set_pointer(io, {-FLT_MAX, -FLT_MAX});
    case Kind::focus_in:
    case Kind::focus_out:
      return io.AddFocusEvent(event.kind == Kind::focus_in);
    case Kind::text:
      return io.AddInputCharactersUTF8(event.text.c_str());
    case Kind::key_down:
    case Kind::key_up:
      set_modifiers(io, event.modifiers);
      return set_key(io, event.key, event.kind == Kind::key_down);
    default:
      set_modifiers(io, event.modifiers);
      set_pointer(io, to_imgui(event.position));
      if (event.kind == Kind::wheel) add_scroll(io, to_imgui(event.scroll * -1));
      constexpr std::array kButtons{-1, 0, 2, 1, 3, 4};
      if (event.button != Button::none)
        set_button(io, kButtons.at(static_cast<std::size_t>(event.button)),
                   event.kind == Kind::button_down);
  }
}

// ImGui sees only the state at the start of each frame. So a frame takes input up to the first
// change that would hide or reorder an earlier one, and a quick click or fast typing loses nothing.
void take_input(ImGuiIO& io, std::deque<Event>& input) {
  bool has_moved = false;
  bool has_typed = false;
  for (; !input.empty(); input.pop_front()) {
    const Event& event = input.front();
    const bool is_key = event.kind == Kind::key_down || event.kind == Kind::key_up;
    const bool is_typing =
        is_key && event.key.size() == 1 && !event.modifiers.control && !event.modifiers.alt;
    const bool ends_frame = event.button != Button::none ||
                            (is_key && !event.repeat && !(is_typing && io.WantTextInput));
    if ((ends_frame && has_typed) ||
        (has_moved && (event.button != Button::none || event.kind == Kind::wheel)))
      return;
    apply(io, event);
    has_moved |= event.kind == Kind::pointer_move;
    has_typed |= event.kind == Kind::text;
    if (ends_frame) return input.pop_front();
  }
}

void update_cursor(const ImGuiIO& io, Backend& own) {
  constexpr std::array kNames{"none",      "default",     "text",        "move",   "ns-resize",
                              "ew-resize", "nesw-resize", "nwse-resize", "pointer"};
  const ImGuiMouseCursor wanted =
      io.MouseDrawCursor ? ImGuiMouseCursor_None : ImGui::GetMouseCursor();
  if ((io.ConfigFlags & ImGuiConfigFlags_NoMouseCursorChange) != 0 ||
      std::exchange(own.cursor, wanted) == wanted)
    return;
  own.window.set_cursor({wanted == ImGuiMouseCursor_NotAllowed ? "not-allowed"
                         : wanted + 1 < std::ssize(kNames)     ? kNames.at(wanted + 1)
                                                               : "wait"});
}

/// Null for a window in memory.
Display* display() {
  return dynamic_cast<Display*>(backend().window.device().get());
}

void draw_command(const ImDrawList& list, const ImDrawCmd& command, Canvas& canvas) {
  const Surface& texture = *std::bit_cast<const Surface*>(command.GetTexID());
  const Size size = texture.size();
  auto& vertices = backend().vertices;
  auto& indices = backend().indices;
  vertices.resize(std::max<std::size_t>(vertices.size(), list.VtxBuffer.Size));
  const std::span own(list.IdxBuffer.Data + command.IdxOffset, command.ElemCount);
  indices.assign(own.begin(), own.end());
  for (const std::uint32_t index : indices) {
    const ImDrawVert& vertex = list.VtxBuffer.Data[command.VtxOffset + index];
    const auto channel = [&](int shift) { return static_cast<std::uint8_t>(vertex.col >> shift); };
    vertices[index] = {{vertex.pos.x, vertex.pos.y},
                       {channel(IM_COL32_R_SHIFT), channel(IM_COL32_G_SHIFT),
                        channel(IM_COL32_B_SHIFT), channel(IM_COL32_A_SHIFT)},
                       {double{vertex.uv.x} * size.width, double{vertex.uv.y} * size.height}};
  }

  const auto [left, top, right, bottom] = command.ClipRect;
  const Rect clip = canvas.transform().map_bounds({left, top, right - left, bottom - top});
  const auto pixel = [](double position) {
    return static_cast<int>(std::clamp(position, 0.0, 32767.0));
  };
  const Box box{pixel(clip.x), pixel(clip.y), pixel(clip.right()), pixel(clip.bottom())};
  if (box.empty() || right <= left || bottom <= top) return;
  const Canvas::Scope restores = canvas.scope();
  canvas.clip(std::span(&box, 1));
  canvas.draw_mesh(vertices, indices, texture);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)

bool ImGui_ImplTrapeze_Init(const Window& window) {
  ImGuiIO& io = ImGui::GetIO();
  IM_ASSERT(io.BackendPlatformUserData == nullptr && "This context has a back end already");
  io.BackendPlatformUserData = io.BackendRendererUserData = new Backend{window};
  io.BackendPlatformName = io.BackendRendererName = "imgui_impl_trapeze";
  io.BackendFlags |= ImGuiBackendFlags_HasMouseCursors | ImGuiBackendFlags_RendererHasVtxOffset;
  map_keys(io);
  if (display() == nullptr) return true;
  io.SetClipboardTextFn = [](void* /*user*/, const char* text) { display()->copy_text(text); };
  io.GetClipboardTextFn = [](void* /*user*/) {
    return (backend().pasted = display()->paste().value_or("")).c_str();
  };
  return true;
}

void ImGui_ImplTrapeze_Shutdown() {
  delete &backend();
  ImGuiIO& io = ImGui::GetIO();
  io.BackendPlatformUserData = io.BackendRendererUserData = nullptr;
  io.BackendPlatformName = io.BackendRendererName = nullptr;
  io.SetClipboardTextFn = nullptr;
  io.GetClipboardTextFn = nullptr;
  io.Fonts->SetTexID({});
}

bool ImGui_ImplTrapeze_ProcessEvent(const Event& event) {
  Backend& own = backend();
  if (event.window != own.window.id()) return false;
  if (event.kind == Kind::resize) own.window.resize(event.size);
  if (event.kind == Kind::frame) {
    const auto last = std::exchange(own.frame_time, event.time);
    own.elapsed =
        own.elapsed.value_or(std::chrono::seconds(0)) + (event.time - last.value_or(event.time));
  }
  if (event.kind > Kind::focus_out) return false;
  own.input.push_back(event);
  return true;
}

bool ImGui_ImplTrapeze_CreateFontsTexture() {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  unsigned char* rgba = nullptr;
  Size size;
  atlas.GetTexDataAsRGBA32(&rgba, &size.width, &size.height);
  Image image(size, Format::argb32);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x, rgba += 4)
      image.set_pixel(x, y, premultiply({rgba[0], rgba[1], rgba[2], rgba[3]}));
  }
  atlas.SetTexID(
      std::bit_cast<ImTextureID>(&backend().fonts.emplace(backend().window.device(), image)));
  return true;
}

void ImGui_ImplTrapeze_NewFrame() {
  Backend& own = backend();
  ImGuiIO& io = ImGui::GetIO();
  if (!own.fonts) ImGui_ImplTrapeze_CreateFontsTexture();
  const auto [width, height] = own.window.extent();
  io.DisplaySize = {static_cast<float>(width), static_cast<float>(height)};
  io.DisplayFramebufferScale = to_imgui({own.window.scale(), own.window.scale()});
  const auto now = std::chrono::steady_clock::now();
  const std::chrono::duration<float> passed = now - std::exchange(own.last_frame, now);
  io.DeltaTime = std::max(std::exchange(own.elapsed, std::nullopt).value_or(passed).count(), 1e-6F);
  take_input(io, own.input);
  update_cursor(io, own);
}

void ImGui_ImplTrapeze_RenderDrawData(ImDrawData* draw_data, Canvas& canvas) {
  const Canvas::Scope restores = canvas.scope();
  canvas.translate(-draw_data->DisplayPos.x, -draw_data->DisplayPos.y);
  for (int i = 0; i < draw_data->CmdListsCount; ++i) {
    const ImDrawList& list = *draw_data->CmdLists[i];
    for (const ImDrawCmd& command : list.CmdBuffer) {
      if (command.UserCallback == nullptr) {
        draw_command(list, command, canvas);
      } else if (command.UserCallback !=
                 ImDrawCallback_ResetRenderState) {  // NOLINT(performance-no-int-to-ptr)
        command.UserCallback(&list, &command);
      }
    }
  }
}

// NOLINTEND(readability-identifier-naming)
