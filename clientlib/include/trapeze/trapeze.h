#pragma once

// All of the library but `<trapeze/svg.h>`, `<trapeze/print.h>` and `<trapeze/gl.h>`, each of which
// is a library of its own.

#include <trapeze/canvas.h>
#include <trapeze/control.h>
#include <trapeze/control_points.h>
#include <trapeze/device.h>
#include <trapeze/display.h>
#include <trapeze/draw_operation.h>
#include <trapeze/error.h>
#include <trapeze/font.h>
#include <trapeze/hsb.h>
#include <trapeze/image_file.h>
#include <trapeze/image_filter.h>
#include <trapeze/length.h>
#include <trapeze/limits.h>
#include <trapeze/palette.h>
#include <trapeze/paragraph.h>
#include <trapeze/path.h>
#include <trapeze/path_measure.h>
#include <trapeze/pen.h>
#include <trapeze/pixmap.h>
#include <trapeze/region.h>
#include <trapeze/shape.h>
#include <trapeze/source.h>
#include <trapeze/surface.h>
#include <trapeze/tessellator.h>
#include <trapeze/text.h>
#include <trapeze/texture.h>
#include <trapeze/trigonometry.h>
#include <trapeze/version.h>
#include <trapeze/warp.h>
#include <trapeze/watcher.h>
#include <trapeze/window.h>
