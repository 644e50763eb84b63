// Fractions of a unit that suits the target, as docs/pixels.md defines them. No product of two
// passes 32 bits, so plain integer division is exact.

#ifdef DEEP_TARGET
const uint ONE = 65535u;
#else
const uint ONE = 65025u;
#endif

// `a * b / divisor`, rounded to nearest.
uvec4 scaled(uvec4 a, uvec4 b, uvec4 divisor) {
  return (a * b + (divisor >> 1)) / divisor;
}

uvec4 product(uvec4 a, uvec4 b) {
  return scaled(a, b, uvec4(ONE));
}

// `min(part / whole, 1)`, and 0 for no part.
uvec4 ratio(uvec4 part, uvec4 whole) {
  uvec4 divisor = max(whole, 1u);
  return scaled(min(part, divisor), uvec4(ONE), divisor);
}

// For each channel, `yes` if the condition holds.
uvec4 pick(bvec4 condition, uvec4 yes, uvec4 no) {
  return no + (yes - no) * uvec4(condition);
}

uvec4 from_byte(uvec4 channels) {
  return channels * (ONE / 255u);
}

uvec4 from_deep(uvec4 channels) {
  return scaled(channels, uvec4(ONE), uvec4(65535u));
}

uvec4 to_byte(uvec4 fractions) {
  return (fractions + 127u) / 255u;
}

// The nearest that the target's channels hold.
uvec4 as_stored(uvec4 fractions) {
#ifdef DEEP_TARGET
  return fractions;
#else
  return from_byte(to_byte(fractions));
#endif
}

uvec4 fractions_of(uvec4 pixel, bool deep) {
  return deep ? from_deep(uvec4(0u, 0u, 0u, deep_alpha(pixel))) : from_byte(pixel);
}
