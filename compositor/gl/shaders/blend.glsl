// The blend modes' functions of two straight colours, and linear light. Only red, green and blue
// mean anything here.

uvec4 screen(uvec4 a, uvec4 b) {
  return a + b - product(a, b);
}

uvec4 hard_light(uvec4 source, uvec4 dest) {
  uvec4 twice = 2u * source;
  return pick(greaterThan(twice, uvec4(ONE)), screen(dest, max(twice, ONE) - ONE),
              product(dest, min(twice, ONE)));
}

uvec4 soft_light(uvec4 source, uvec4 dest) {
  uvec4 root = uvec4(0u);
  for (uint bit = 0x8000u; bit > 0u; bit >>= 1) {
    uvec4 trial = root | bit;
    root = pick(lessThanEqual(trial * trial, dest * ONE), trial, root);
  }
  uvec4 square = product(dest, dest);
  uvec4 cubic = product(square * 16u, dest) - square * 12u + dest * 4u;
  uvec4 lighter = pick(greaterThan(dest * 4u, uvec4(ONE)), root, cubic);
  uvec4 strength = uvec4(abs(ivec4(2u * source - ONE)));
  return pick(greaterThan(2u * source, uvec4(ONE)),
              dest + product(strength, uvec4(max(ivec4(lighter - dest), 0))),
              dest - product(strength, dest - square));
}

uint least(uvec4 color) {
  return min(min(color.r, color.g), color.b);
}
uint greatest(uvec4 color) {
  return max(max(color.r, color.g), color.b);
}
uint luminosity(uvec4 color) {
  return (color.r * 30u + color.g * 59u + color.b * 11u + 50u) / 100u;
}

uvec4 with_saturation(uvec4 color, uvec4 model) {
  uint low = least(color);
  return scaled(color - low, uvec4(greatest(model) - least(model)),
                uvec4(max(greatest(color) - low, 1u)));
}

uvec4 with_luminosity(uvec4 color, uvec4 model) {
  uint grey = luminosity(model);
  uint center = luminosity(color);
  uint below = center - least(color);
  bool too_dark = below > grey;
  uint extent = max(too_dark ? below : greatest(color) - center, 1u);
  uint room = min(too_dark ? grey : ONE - grey, extent);
  ivec4 offset = ivec4(color - center);
  ivec4 size = ivec4(scaled(uvec4(abs(offset)), uvec4(room), uvec4(extent)));
  return uvec4(clamp(int(grey) + sign(offset) * size, 0, int(ONE)));
}

// The straight colour of the overlap of two premultiplied pixels.
uvec4 blend(int mode, uvec4 source, uvec4 dest) {
  uvec4 top = ratio(source, source.aaaa);
  uvec4 bottom = ratio(dest, dest.aaaa);
  if (mode >= OP_HSL_HUE) {
    bool hue = mode == OP_HSL_HUE;
    uvec4 color = mode == OP_HSL_COLOR ? top : bottom;
    if (mode <= OP_HSL_SATURATION) color = with_saturation(hue ? source : dest, hue ? bottom : top);
    return with_luminosity(color, mode == OP_HSL_LUMINOSITY ? top : bottom);
  }
  if (mode == OP_MULTIPLY) return product(top, bottom);
  if (mode == OP_SCREEN) return screen(top, bottom);
  if (mode == OP_OVERLAY) return hard_light(bottom, top);
  if (mode == OP_DARKEN) return min(top, bottom);
  if (mode == OP_LIGHTEN) return max(top, bottom);
  if (mode == OP_COLOR_DODGE) return ratio(bottom, ONE - top);
  if (mode == OP_COLOR_BURN) return ONE - ratio(ONE - bottom, top);
  if (mode == OP_HARD_LIGHT) return hard_light(top, bottom);
  if (mode == OP_SOFT_LIGHT) return soft_light(top, bottom);
  if (mode == OP_DIFFERENCE) return max(top, bottom) - min(top, bottom);
  return uvec4(max(ivec4(screen(top, bottom) - product(top, bottom)), 0));
}

// The two tables of light.h, one in red and one in green, in rows of 256.
uniform usampler2D light_tables;

// Takes a premultiplied colour through a table of straight ones, from `steps` up to `full`.
uvec4 look_up(uvec4 pixel, int table, uint steps, uint full) {
  ivec4 index = ivec4(scaled(min(pixel, pixel.a), uvec4(steps), uvec4(max(pixel.a, 1u))));
  uvec4 entries = uvec4(0u);
  for (int c = 0; c < 3; ++c) {
    entries[c] = texelFetch(light_tables, ivec2(index[c] & 255, index[c] >> 8), 0)[table];
  }
  return uvec4(min(scaled(entries, pixel.aaaa, uvec4(full)), ONE).rgb, pixel.a);
}

uvec4 to_light(uvec4 pixel) {
  return look_up(pixel, 0, LIGHT_STEPS, FULL_LIGHT);
}
uvec4 to_srgb(uvec4 pixel) {
  return look_up(pixel, 1, FULL_LIGHT, LIGHT_STEPS);
}
