// A second keyboard on SDL's seat, which hears the keymap and the modifiers that SDL keeps to
// itself.

#include <wire/descriptor.h>

#include <linux/input-event-codes.h>
#include <sys/mman.h>
#include <wayland-client.h>
#include <xkbcommon/xkbcommon.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <string_view>

#include "output/wayland.h"

namespace trapeze::daemon::wayland {
namespace {

template <typename T>
using Held = std::unique_ptr<T, void (*)(T*)>;

// `HostKeys` travel in the padding of an event, and so stay in order with SDL's own.
constexpr Uint32 kKeysEvent = SDL_USEREVENT;
constexpr std::size_t kKeysOffset = sizeof(SDL_CommonEvent);
static_assert(kKeysOffset + sizeof(HostKeys) <= sizeof(SDL_Event));

void push(const HostKeys& keys) {
  SDL_Event event{.type = kKeysEvent};
  std::memcpy(&event.padding[kKeysOffset], &keys, sizeof keys);
  SDL_PushEvent(&event);
}

/// A key that layouts make into a modifier, with Linux's number for it.
struct MappedKey {
  SDL_Scancode scancode;
  std::uint32_t number;
};
constexpr auto kMappedKeys = std::to_array<MappedKey>({{SDL_SCANCODE_CAPSLOCK, KEY_CAPSLOCK},
                                                       {SDL_SCANCODE_LCTRL, KEY_LEFTCTRL},
                                                       {SDL_SCANCODE_RCTRL, KEY_RIGHTCTRL},
                                                       {SDL_SCANCODE_LSHIFT, KEY_LEFTSHIFT},
                                                       {SDL_SCANCODE_RSHIFT, KEY_RIGHTSHIFT},
                                                       {SDL_SCANCODE_LALT, KEY_LEFTALT},
                                                       {SDL_SCANCODE_RALT, KEY_RIGHTALT},
                                                       {SDL_SCANCODE_LGUI, KEY_LEFTMETA},
                                                       {SDL_SCANCODE_RGUI, KEY_RIGHTMETA}});

class KeyboardWatch {
 public:
  explicit KeyboardWatch(wl_display* display)
      : registry_(wl_display_get_registry(display), wl_registry_destroy) {
    static constexpr wl_registry_listener kListener{on_global, [](auto...) {}};
    wl_registry_add_listener(registry_.get(), &kListener, this);
    SDL_AddEventWatch(before_event, this);
  }
  KeyboardWatch(const KeyboardWatch&) = delete;
  KeyboardWatch& operator=(const KeyboardWatch&) = delete;
  ~KeyboardWatch() { SDL_DelEventWatch(before_event, this); }

 private:
  static KeyboardWatch& of(void* data) { return *static_cast<KeyboardWatch*>(data); }

  static void on_global(void* data, wl_registry* registry, std::uint32_t number,
                        const char* interface, std::uint32_t /*version*/) {
    if (std::string_view(interface) != wl_seat_interface.name || of(data).seat_) return;
    of(data).seat_.reset(
        static_cast<wl_seat*>(wl_registry_bind(registry, number, &wl_seat_interface, 1)));
    static constexpr wl_seat_listener kListener{on_capabilities};
    wl_seat_add_listener(of(data).seat_.get(), &kListener, data);
  }

  static void on_capabilities(void* data, wl_seat* seat, std::uint32_t capabilities) {
    Held<wl_keyboard>& keyboard = of(data).keyboard_;
    if ((capabilities & WL_SEAT_CAPABILITY_KEYBOARD) == 0) return keyboard.reset();
    if (keyboard) return;
    keyboard.reset(wl_seat_get_keyboard(seat));
    static constexpr wl_keyboard_listener kListener{on_keymap, [](auto...) {}, [](auto...) {},
                                                    [](auto...) {}, on_modifiers};
    wl_keyboard_add_listener(keyboard.get(), &kListener, data);
  }

  static void on_keymap(void* data, wl_keyboard* /*keyboard*/, std::uint32_t /*format*/, int file,
                        std::uint32_t bytes) {
    const wire::Descriptor closes(file);
    void* text = mmap(nullptr, bytes, PROT_READ, MAP_PRIVATE, file, 0);
    if (text == MAP_FAILED) return;
    const Held<xkb_context> context(xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES),
                                    xkb_context_unref);
    const Held<xkb_keymap> keymap(
        xkb_keymap_new_from_buffer(context.get(), static_cast<char*>(text),
                                   strnlen(static_cast<char*>(text), bytes),
                                   XKB_KEYMAP_FORMAT_TEXT_V1, XKB_KEYMAP_COMPILE_NO_FLAGS),
        xkb_keymap_unref);
    munmap(text, bytes);
    of(data).state_.reset(keymap ? xkb_state_new(keymap.get()) : nullptr);
  }

  /// Runs just before SDL queues an event. The two keyboards hear a key in either order, so the key
  /// is taken from SDL's.
  static int before_event(void* data, SDL_Event* event) {
    if (event->type != SDL_KEYDOWN && event->type != SDL_KEYUP) return 0;
    xkb_state* state = of(data).state_.get();
    const auto* found =
        std::ranges::find(kMappedKeys, event->key.keysym.scancode, &MappedKey::scancode);
    if (state == nullptr || found == kMappedKeys.end()) return 0;
    const xkb_keycode_t key = found->number + 8;
    const xkb_keysym_t* symbols = nullptr;
    const int count = xkb_keymap_key_get_syms_by_level(
        xkb_state_get_keymap(state), key, xkb_state_key_get_layout(state, key), 0, &symbols);
    push({std::nullopt, found->number, count > 0 ? symbols[0] : 0});
    return 0;
  }

  static void on_modifiers(void* data, wl_keyboard* /*keyboard*/, std::uint32_t /*serial*/,
                           std::uint32_t down, std::uint32_t latched, std::uint32_t locked,
                           std::uint32_t group) {
    xkb_state* state = of(data).state_.get();
    if (state == nullptr) return;
    xkb_state_update_mask(state, down, latched, locked, 0, 0, group);
    const auto has = [&](const char* name) {
      return xkb_state_mod_name_is_active(state, name, XKB_STATE_MODS_EFFECTIVE) > 0;
    };
    push({Modifiers{has(XKB_MOD_NAME_SHIFT), has(XKB_MOD_NAME_CTRL), has(XKB_MOD_NAME_ALT),
                    has(XKB_MOD_NAME_LOGO)}});
  }

  Held<wl_registry> registry_;
  Held<wl_seat> seat_{nullptr, wl_seat_destroy};
  Held<wl_keyboard> keyboard_{nullptr, wl_keyboard_destroy};
  Held<xkb_state> state_{nullptr, xkb_state_unref};
};

}  // namespace

std::shared_ptr<void> watch_keyboard(wl_display* display) {
  return std::make_shared<KeyboardWatch>(display);
}

std::optional<HostKeys> keys_in(const SDL_Event& event) {
  if (event.type != kKeysEvent) return std::nullopt;
  HostKeys keys;
  std::memcpy(&keys, &event.padding[kKeysOffset], sizeof keys);
  return keys;
}

}  // namespace trapeze::daemon::wayland
