#include "output/cursors.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <string_view>

namespace trapeze::daemon {
namespace {

struct SystemCursor {
  std::string_view names;  ///< Those of CSS that come nearest to it, each between spaces.
  SDL_SystemCursor shape;
};

constexpr auto kSystemCursors = std::to_array<SystemCursor>({
    {" text vertical-text ", SDL_SYSTEM_CURSOR_IBEAM},
    {" pointer grab grabbing ", SDL_SYSTEM_CURSOR_HAND},
    {" wait ", SDL_SYSTEM_CURSOR_WAIT},
    {" progress ", SDL_SYSTEM_CURSOR_WAITARROW},
    {" crosshair cell zoom-in zoom-out ", SDL_SYSTEM_CURSOR_CROSSHAIR},
    {" move all-scroll ", SDL_SYSTEM_CURSOR_SIZEALL},
    {" not-allowed no-drop ", SDL_SYSTEM_CURSOR_NO},
    {" ew-resize e-resize w-resize col-resize ", SDL_SYSTEM_CURSOR_SIZEWE},
    {" ns-resize n-resize s-resize row-resize ", SDL_SYSTEM_CURSOR_SIZENS},
    {" nwse-resize nw-resize se-resize ", SDL_SYSTEM_CURSOR_SIZENWSE},
    {" nesw-resize ne-resize sw-resize ", SDL_SYSTEM_CURSOR_SIZENESW},
});

SDL_Cursor* make_native(const Cursor& cursor) {
  if (!cursor.image.bytes().empty())
    return SDL_CreateColorCursor(to_sdl(cursor.image).get(), cursor.hotspot.x, cursor.hotspot.y);
  const auto* found = std::ranges::find_if(kSystemCursors, [&](const SystemCursor& row) {
    return row.names.find(" " + cursor.name + " ") != row.names.npos;
  });
  return SDL_CreateSystemCursor(found != kSystemCursors.end() ? found->shape
                                                              : SDL_SYSTEM_CURSOR_ARROW);
}

}  // namespace

SdlSurface to_sdl(const Image& image) {
  const auto [width, height] = image.size();
  SdlSurface surface(SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGBA32),
                     SDL_FreeSurface);
  for (int y = 0; surface && y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const Color color = unpremultiply(image.pixel(x, y));
      std::memcpy(static_cast<std::byte*>(surface->pixels) + y * surface->pitch + 4 * x, &color,
                  sizeof color);
    }
  }
  return surface;
}

void DesktopCursor::set(std::shared_ptr<const Cursor> cursor) {
  if (cursor == shown_ || (cursor->name == shown_->name && cursor->image.bytes().empty())) return;
  shown_ = std::move(cursor);
  SDL_ShowCursor(shown_->name == "none" ? SDL_DISABLE : SDL_ENABLE);
  SDL_Cursor* native = make_native(*shown_);
  if (native != nullptr) SDL_SetCursor(native);
  native_.reset(native);
}

}  // namespace trapeze::daemon
