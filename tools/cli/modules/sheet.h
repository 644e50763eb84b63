#pragma once

#include <trapeze/surface.h>

namespace trapeze::cli {

/// A picture once it is drawn, as `Document::add_page` takes it.
struct Sheet {
  Surface surface;
  Rect shown = rect_of(Box::of(surface.extent()));  ///< Before it was rounded to whole pixels.
  double zoom = 1;                                  ///< Above 1 for a page that no surface holds.
};

}  // namespace trapeze::cli
