#pragma once

#include <compositor/gl.h>

namespace trapeze::gl {

/// The application's context, which is current now. It is never made current: to acquire it is to
/// check that it still is, and to save its state. Throws an `Error` if there is none.
std::unique_ptr<compositor::GlContext> borrow_current_context();

}  // namespace trapeze::gl
