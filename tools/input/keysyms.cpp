#include "input/keysyms.h"

#include <fmt/core.h>
#include <xkbcommon/xkbcommon.h>

#include <array>
#include <map>

namespace trapeze::input {

std::string key_of_keysym(std::uint32_t keysym) {
  static const std::map<std::uint32_t, const char*> kNamed{
      {XKB_KEY_Return, "enter"},
      {XKB_KEY_KP_Enter, "enter"},
      {XKB_KEY_Escape, "escape"},
      {XKB_KEY_BackSpace, "backspace"},
      {XKB_KEY_Tab, "tab"},
      {XKB_KEY_ISO_Left_Tab, "tab"},
      {XKB_KEY_space, "space"},
      {XKB_KEY_Delete, "delete"},
      {XKB_KEY_KP_Delete, "delete"},
      {XKB_KEY_Insert, "insert"},
      {XKB_KEY_KP_Insert, "insert"},
      {XKB_KEY_Home, "home"},
      {XKB_KEY_KP_Home, "home"},
      {XKB_KEY_End, "end"},
      {XKB_KEY_KP_End, "end"},
      {XKB_KEY_Page_Up, "page-up"},
      {XKB_KEY_KP_Page_Up, "page-up"},
      {XKB_KEY_Page_Down, "page-down"},
      {XKB_KEY_KP_Page_Down, "page-down"},
      {XKB_KEY_Left, "left"},
      {XKB_KEY_KP_Left, "left"},
      {XKB_KEY_Right, "right"},
      {XKB_KEY_KP_Right, "right"},
      {XKB_KEY_Up, "up"},
      {XKB_KEY_KP_Up, "up"},
      {XKB_KEY_Down, "down"},
      {XKB_KEY_KP_Down, "down"},
      {XKB_KEY_Shift_L, "shift"},
      {XKB_KEY_Shift_R, "shift"},
      {XKB_KEY_Control_L, "control"},
      {XKB_KEY_Control_R, "control"},
      {XKB_KEY_Alt_L, "alt"},
      {XKB_KEY_Alt_R, "alt"},
      {XKB_KEY_Meta_L, "alt"},
      {XKB_KEY_Meta_R, "alt"},
      {XKB_KEY_Super_L, "super"},
      {XKB_KEY_Super_R, "super"},
      {XKB_KEY_ISO_Level3_Shift, "alt-graph"},
      {XKB_KEY_Mode_switch, "alt-graph"},
      {XKB_KEY_Caps_Lock, "caps-lock"},
      {XKB_KEY_Num_Lock, "num-lock"},
      {XKB_KEY_Scroll_Lock, "scroll-lock"},
      {XKB_KEY_Print, "print-screen"},
      {XKB_KEY_Pause, "pause"},
      {XKB_KEY_Break, "pause"},
      {XKB_KEY_Menu, "application"},
      {XKB_KEY_Sys_Req, "sysreq"},
      {XKB_KEY_Redo, "again"},
      {XKB_KEY_XF86AudioMute, "mute"},
      {XKB_KEY_XF86AudioRaiseVolume, "volumeup"},
      {XKB_KEY_XF86AudioLowerVolume, "volumedown"},
      {XKB_KEY_XF86AudioPlay, "audioplay"},
      {XKB_KEY_XF86AudioStop, "audiostop"},
      {XKB_KEY_XF86AudioNext, "audionext"},
      {XKB_KEY_XF86AudioPrev, "audioprev"},
      {XKB_KEY_XF86Back, "ac-back"},
      {XKB_KEY_XF86Forward, "ac-forward"},
      {XKB_KEY_XF86Copy, "copy"},
      {XKB_KEY_XF86Cut, "cut"},
      {XKB_KEY_XF86Paste, "paste"}};
  if (const auto named = kNamed.find(keysym); named != kNamed.end()) return named->second;
  if (keysym >= XKB_KEY_F1 && keysym <= XKB_KEY_F24)
    return fmt::format("f{}", keysym - XKB_KEY_F1 + 1);
  const bool is_on_keypad = keysym >= XKB_KEY_KP_Multiply && keysym <= XKB_KEY_KP_Equal;
  const std::string text = text_of_keysym(xkb_keysym_to_lower(keysym));
  return is_on_keypad && !text.empty() ? "keypad-" + text : text;
}

std::string key_of_x11_name(const std::string& name) {
  return key_of_keysym(xkb_keysym_from_name(name.c_str(), XKB_KEYSYM_CASE_INSENSITIVE));
}

std::string text_of_keysym(std::uint32_t keysym) {
  const std::uint32_t code = xkb_keysym_to_utf32(keysym);
  std::array<char, 8> text{};
  if (code >= ' ' && (code < 0x7F || code >= 0xA0))
    xkb_keysym_to_utf8(keysym, text.data(), text.size());
  return text.data();
}

}  // namespace trapeze::input
