#include "gl.h"

#include <trapeze/gl.h>

namespace trapeze::cli {

extern "C" TRAPEZE_API const GlModule trapeze_module{
    [](int threads) -> std::shared_ptr<Device> { return gl_device(threads); }};

}  // namespace trapeze::cli
