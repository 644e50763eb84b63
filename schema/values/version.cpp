#include <trapeze/version.h>

namespace trapeze {

std::string_view version() {
  return TRAPEZE_VERSION;
}

}  // namespace trapeze
