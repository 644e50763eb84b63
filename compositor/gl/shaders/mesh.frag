// A mesh, in one pass. Each pixel walks its tile's triangles in order and blends them in a register,
// which the driver's own blending could not do exactly. gl/mesh.cpp lays out the lists.

#define IS_TEXTURED (head[0].x != 0)
#define WEIGHT_BITS head[0].y
#define TILE_WIDTH head[0].z

uniform sampler2D mask_image;  // What the target held.

out vec4 result;

uvec4 times(uvec4 a, uvec4 b) {
  return (a * b + 127u) / 255u;
}

uvec4 color_of(int planes) {
  ivec4 values = detail(planes) + detail(planes + 1) * HERE.x + detail(planes + 2) * HERE.y;
  uvec4 straight = uvec4(clamp(values >> 16, 0, 255));
  uvec4 color = times(uvec4(straight.rgb, 255u), straight.aaaa);
  if (!IS_TEXTURED) return color;
  ivec4 slopes = detail(planes + 4);
  ivec2 position = detail(planes + 3).xy + slopes.xy * HERE.x + slopes.zw * HERE.y;
  return times(color, bilinear(position >> 16, position & WEIGHT_BITS));
}

void main() {
  uvec4 pixel = to_bytes(texelFetch(mask_image, HERE - MASK.origin, 0));
  int row = HERE.y - TILE_TOP;
  int bit = (row & 1) * TILE_WIDTH + HERE.x % TILE_WIDTH;
  int count = tape_at(TILE_LIST).x;
  for (int entry = TILE_LIST + 1; count > 0; --count, entry += 2) {
    if ((tape_at(entry)[row >> 1] >> bit & 1) == 0) continue;
    uvec4 source = color_of(tape_at(entry + 1).x);
    pixel = min(source + times(pixel, 255u - source.aaaa), 255u);
  }
  result = from_bytes(pixel);
}
