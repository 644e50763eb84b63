// Gradients and shadings, as gradient.h defines them. After the ramps come the numbers of that kind
// of gradient, and then the colour line.

#define NUMBERS (3 * RAMP_TEXELS)
#define COLOR_LINE (NUMBERS + 2)

Wide radial_offset() {
  ivec4 shape = detail(NUMBERS);
  int kind = shape.x;
  bool grows = shape.y != 0;
  Wide middle = ramp(0, HERE);
  Wide u = magnitude(ramp(1, HERE));
  Wide v = magnitude(ramp(2, HERE));
  bool cone = kind == RADIAL_CONE;
  Wide root = square_root(cone ? subtract(square(u), square(v)) : add(square(u), square(v)));
  Wide greater = add(middle, root);
  Wide lesser = subtract(middle, root);

  if (cone) {
    ivec4 range = detail(NUMBERS + 1);
    bool greater_counts = !less(greater, Wide(range.xy)) && !less(Wide(range.zw), greater);
    bool lesser_counts = !less(lesser, Wide(range.xy)) && !less(Wide(range.zw), lesser);
    if (less(u, v) || !(greater_counts || lesser_counts)) nowhere = true;
    return greater_counts ? greater : lesser;
  }
  bool behind = grows ? less(Wide(0u), middle) : is_negative(middle);
  if (kind == RADIAL_EMPTY || (kind == RADIAL_TANGENT && behind)) nowhere = true;
  return grows ? greater : lesser;
}

Wide sweep_offset() {
  Wide u = ramp(0, HERE);
  Wide v = ramp(1, HERE);
  bool steep = less(magnitude(u), magnitude(v));
  Wide greater = magnitude(steep ? v : u);
  int t = int(divide(magnitude(steep ? u : v), 15, greater == Wide(0u) ? Wide(1u, 0u) : greater).x);
  int sum = 0;
  for (int i = 0; i < ARC_TANGENT.length(); ++i) sum = (sum * (t * t >> 15) >> 15) + ARC_TANGENT[i];
  int angle = t * sum >> 17;
  if (steep) angle = 0x4000 - angle;
  if (is_negative(u)) angle = 0x8000 - angle;
  if (is_negative(v)) angle = 0xFFFF - angle;
  uint sweep = uint(detail(NUMBERS).x);
  return Wide(((uint(angle) << 16) + sweep / 2u) / sweep, 0u);
}

// Red, green, blue and alpha, from the signed halves of an even pair and an odd one.
ivec4 channels_of(ivec2 pairs) {
  return ivec4(pairs.x, pairs.yx << 16, pairs.y) >> 16;
}

uvec4 gradient_color(Wide position) {
  int extend = SOURCE.extend.x;
  int offset = confine(position, 1 << 20);
  if (extend == EXTEND_NONE && (offset < 0 || offset > 0x10000)) return uvec4(0u);
  if (extend == EXTEND_REPEAT) offset = int(position.x & 0xFFFFu);
  if (extend == EXTEND_REFLECT) offset = (int(position.x) ^ int(position.x) << 15 >> 31) & 0xFFFF;

  ivec4 line = detail(COLOR_LINE);  // The number of spans, then the first and last offsets.
  int span = 0;
  for (int end = line.x; end - span > 1;) {
    int middle = (span + end) >> 1;
    if (offset < detail(COLOR_LINE + 1 + 2 * middle).x) {
      end = middle;
    } else {
      span = middle;
    }
  }
  ivec2 place = detail(COLOR_LINE + 1 + 2 * span).xy;  // Its start and its scale.
  ivec4 colors = detail(COLOR_LINE + 2 + 2 * span);    // Its first colour and its change.
  int fraction = (clamp(offset, line.y, line.z) - place.x) * place.y >> 16;
  uvec4 straight =
      uvec4(channels_of(colors.xy) + ((channels_of(colors.zw) * fraction + 16384) >> 15));
  return uvec4((straight.rgb * straight.a + 127u) / 255u, straight.a);
}

uvec4 shading_color() {
  ivec4 from_blue;
  for (int i = 0; i < 4; ++i) from_blue[i] = confine(ramp(i, HERE), 1 << 30) >> 16;
  return premultiplied_range(from_blue.bgra);
}
