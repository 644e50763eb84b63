// The source's image: extended, and filtered as docs/pixels.md defines.

// The pixel that shows at `index`, which is within 2^16 of zero.
int fold(int index, int size, int extend) {
  if (extend == EXTEND_NONE) return index;
  if (extend == EXTEND_PAD) return clamp(index, 0, size - 1);
  int period = extend == EXTEND_REPEAT ? size : 2 * size;
  int phase = int((uint(index) + (uint(period) << 16)) % uint(period));
  return extend == EXTEND_REPEAT ? phase : min(phase, period - 1 - phase);
}

uvec4 extended_pixel(ivec2 at) {
  Operand image = SOURCE;
  return pixel_of(source_image, image.size,
                  ivec2(fold(at.x, image.size.x, image.extend.x),
                        fold(at.y, image.size.y, image.extend.y)));
}

// Filters read a deep image at 8 bits.
uvec4 shallow_pixel(ivec2 at) {
  uvec4 pixel = extended_pixel(at);
  return SOURCE.deep ? narrow(uvec4(0u, 0u, 0u, deep_alpha(pixel))) : pixel;
}

uvec4 deepened(uvec4 pixel) {
  return SOURCE.deep ? pixel.agba : pixel;
}

// A position in 32 bits that shows the same.
int near_position(Wide position, int size, int extend) {
  if (extend < EXTEND_REPEAT) return confine(position, 0x7FFF0000);
  int whole = int(magnitude(shift_right(position, 16)).x % uint(2 * size));
  return (is_negative(position) ? -whole : whole) << 16 | int(position.x & 0xFFFFu);
}

ivec2 position_in_image() {
  return ivec2(near_position(ramp(0, HERE), SOURCE.size.x, SOURCE.extend.x),
               near_position(ramp(1, HERE), SOURCE.size.y, SOURCE.extend.y));
}

uvec4 mix_pixels(uvec4 a, uvec4 b, int fraction) {
  uint weight = uint(fraction >> 8 & 255);
  return (a * (256u - weight) + b * weight + 128u) >> 8;
}

// At `fraction`, in 16.16, from the centre of a pixel.
uvec4 bilinear(ivec2 pixel, ivec2 fraction) {
  ivec2 at = pixel + (fraction >> 16);
  return mix_pixels(
      mix_pixels(shallow_pixel(at), shallow_pixel(at + ivec2(0, 1)), fraction.y),
      mix_pixels(shallow_pixel(at + ivec2(1, 0)), shallow_pixel(at + ivec2(1, 1)), fraction.y),
      fraction.x);
}

// How far a ramp moves from this pixel to the next along an axis of the target.
int step_of(int which, ivec2 axis) {
#ifdef PERSPECTIVE
  bool was_nowhere = nowhere;
  Wide difference = subtract(ramp(which, HERE + axis), ramp(which, HERE));
  if (nowhere) difference = Wide(0u);
  nowhere = was_nowhere;
#else
  ivec4 slopes = detail(RAMP_TEXELS * which);
  Wide difference = shift_right(Wide(axis.x != 0 ? slopes.xy : slopes.zw), 16);
#endif
  return confine(difference, LONGEST_STEP << 16);
}

// The step from one sample to the next along an axis, and in z how many there are to a pixel.
ivec3 spread(ivec2 axis) {
  ivec2 whole = ivec2(step_of(0, axis), step_of(1, axis));
  int count = clamp((max(abs(whole.x), abs(whole.y)) + 0xE000) >> 16, 1, MOST_SPREAD);
  return ivec3(sign(whole) * (abs(whole) / count), count);
}

uvec4 averaged(ivec2 position) {
  ivec3 across = spread(ivec2(1, 0));
  ivec3 down = spread(ivec2(0, 1));
  uvec4 sum = uvec4(0u);
  for (int j = 1 - down.z; j < down.z; ++j) {
    for (int i = 1 - across.z; i < across.z; ++i) {
      sum += bilinear(position >> 16, (position & 0xFFFF) + across.xy * i + down.xy * j) *
             uint((across.z - abs(i)) * (down.z - abs(j)));
    }
  }
  uint total = uint(across.z * across.z * down.z * down.z);
  return (sum + total / 2u) / total;
}

// The imprecise way, by the driver's own filter and wrapping.
uvec4 driver_filtered(ivec2 position) {
  const float kRounding = 1.0 / 512.0;
  vec2 center = vec2(position >> 16) + vec2(position & 0xFFFF) / 65536.0 + (0.5 - kRounding);
  return to_bytes(textureLod(source_image, center / vec2(SOURCE.size), 0.0));
}
