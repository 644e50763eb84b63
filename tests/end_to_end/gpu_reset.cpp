// Preloaded into a daemon, this has its driver report a reset once the file RESET_IF_EXISTS does.

#include <epoxy/gl.h>
#include <unistd.h>

#include <cstdlib>

namespace {

GLenum reset_status() {
  // A real driver tells only a context that has asked to be told.
  GLint strategy = 0;
  glGetIntegerv(GL_RESET_NOTIFICATION_STRATEGY_ARB, &strategy);
  const bool was_reset = access(std::getenv("RESET_IF_EXISTS"), F_OK) == 0;
  return was_reset && strategy == GL_LOSE_CONTEXT_ON_RESET_ARB ? GL_UNKNOWN_CONTEXT_RESET_ARB
                                                               : GL_NO_ERROR;
}

[[gnu::constructor]] void install() {
  epoxy_glGetGraphicsResetStatusARB = reset_status;
}

}  // namespace
