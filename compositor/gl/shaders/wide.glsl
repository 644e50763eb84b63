// Integers of 64 bits in two's complement, low word first. GLSL 3.30 has none, nor a carry, nor a
// float that can be trusted to guess a quotient or a root. So those two go bit by bit.

#define Wide uvec2

Wide widen(int value) {
  return Wide(uint(value), uint(value >> 31));
}

bool is_negative(Wide a) {
  return int(a.y) < 0;
}

Wide add(Wide a, Wide b) {
  uint low = a.x + b.x;
  return Wide(low, a.y + b.y + uint(low < a.x));
}

Wide subtract(Wide a, Wide b) {
  return Wide(a.x - b.x, a.y - b.y - uint(a.x < b.x));
}

bool less(Wide a, Wide b) {
  return is_negative(subtract(a, b));
}

Wide magnitude(Wide a) {
  return is_negative(a) ? subtract(Wide(0u), a) : a;
}

// For a factor of at most 65536.
Wide times(Wide a, uint factor) {
  uint middle = (a.x >> 16) * factor;
  return add(Wide((a.x & 0xFFFFu) * factor, a.y * factor), Wide(middle << 16, middle >> 16));
}

// Each for 1 to 31 bits.
Wide shift_left(Wide a, int bits) {
  return Wide(a.x << bits, a.y << bits | a.x >> (32 - bits));
}
Wide shift_right(Wide a, int bits) {
  return Wide(a.x >> bits | a.y << (32 - bits), uint(int(a.y) >> bits));
}

// The nearest value from -limit to limit.
int confine(Wide a, int limit) {
  if (widen(int(a.x)) == a) return clamp(int(a.x), -limit, limit);
  return is_negative(a) ? -limit : limit;
}

// `(dividend * 2^shift + divisor / 2) / divisor`, rounded down and kept within 2^47 of zero, for a
// positive divisor.
Wide divide(Wide dividend, int shift, Wide divisor) {
  Wide rest = magnitude(dividend);
  Wide remainder = Wide(0u);
  Wide quotient = Wide(0u);
  for (int i = 0; i < 64 + shift; ++i) {
    remainder = shift_left(remainder, 1) | Wide(rest.y >> 31, 0u);
    rest = shift_left(rest, 1);
    bool fits = !less(remainder, divisor);
    if (fits) remainder = subtract(remainder, divisor);
    quotient = shift_left(quotient, 1) | Wide(uint(fits), 0u);
    quotient.y = min(quotient.y, 0x10000u);
  }
  Wide half_divisor = shift_right(divisor, 1);
  bool rounds_away = is_negative(dividend) ? less(half_divisor, remainder)
                                           : !less(add(remainder, half_divisor), divisor);
  quotient = add(quotient, Wide(uint(rounds_away), 0u));
  if (quotient.y >= 0x8000u) quotient = Wide(0u, 0x8000u);
  return is_negative(dividend) ? subtract(Wide(0u), quotient) : quotient;
}

// In 96 bits, for a magnitude of at most 2^47.
uvec3 square(Wide a) {
  Wide m = magnitude(a);
  Wide low = Wide(m.x, 0u);
  Wide low_square = add(times(low, m.x & 0xFFFFu), shift_left(times(low, m.x >> 16), 16));
  return uvec3(low_square.x, add(Wide(low_square.y, m.y * m.y), times(low, 2u * m.y)));
}

uvec3 add(uvec3 a, uvec3 b) {
  uint low = a.x + b.x;
  return uvec3(low, add(add(a.yz, b.yz), Wide(uint(low < a.x), 0u)));
}

uvec3 subtract(uvec3 a, uvec3 b) {
  return uvec3(a.x - b.x, subtract(subtract(a.yz, b.yz), Wide(uint(a.x < b.x), 0u)));
}

// Rounded down.
Wide square_root(uvec3 number) {
  Wide root = Wide(0u);
  Wide remainder = Wide(0u);
  for (int pair = number.z != 0u ? 47 : number.y > 0xFFu ? 31 : 19; pair >= 0; --pair) {
    uint word = pair >= 32 ? number.z : pair >= 16 ? number.y : number.x;
    remainder = shift_left(remainder, 2) | Wide(word >> (2 * (pair & 15)) & 3u, 0u);
    Wide trial = shift_left(root, 2) | Wide(1u, 0u);
    bool fits = !less(remainder, trial);
    if (fits) remainder = subtract(remainder, trial);
    root = shift_left(root, 1) | Wide(uint(fits), 0u);
  }
  return root;
}
