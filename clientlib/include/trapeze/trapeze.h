#pragma once

// All of the library but SVG, which is `<trapeze/svg.h>` and a target of its own.

#include <trapeze/canvas.h>
#include <trapeze/control.h>
#include <trapeze/device.h>
#include <trapeze/display.h>
#include <trapeze/error.h>
#include <trapeze/font.h>
#include <trapeze/image_file.h>
#include <trapeze/limits.h>
#include <trapeze/path.h>
#include <trapeze/pen.h>
#include <trapeze/shape.h>
#include <trapeze/source.h>
#include <trapeze/surface.h>
#include <trapeze/tessellator.h>
#include <trapeze/text.h>
#include <trapeze/window.h>
