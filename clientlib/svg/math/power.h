#pragma once

namespace trapeze::svg {

/// `base`, from 0 up, to any power, with a relative error near 1e-12 and at most 2 to the 1000.
/// Unlike the C library's, it has the same bits on every machine.
double power(double base, double exponent);

}  // namespace trapeze::svg
