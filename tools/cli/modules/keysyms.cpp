#include "keysyms.h"

#include "input/keysyms.h"

namespace trapeze::cli {

extern "C" TRAPEZE_API const KeysymsModule trapeze_module{input::key_of_x11_name};

}  // namespace trapeze::cli
