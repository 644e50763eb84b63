#pragma once

#include "recording.h"

namespace trapeze::print {

/// The same drawing with each colour replaced by its luminance. PDF finds the luminance of a mask
/// by other weights than ours, and on grey all weights agree.
Recording in_gray(const Recording& recording);

}  // namespace trapeze::print
