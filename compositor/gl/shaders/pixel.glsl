// What every fragment shader starts from. A pixel is four bytes in a uvec4. One of an alpha-only
// format is black, but a deep one keeps the low byte of its alpha where red would be.

flat in ivec4 head[HEAD_TEXELS];  // The request's `Head`, as in head.h.
flat in ivec3 tile;

// The pixel of the target that this fragment is for.
#if STAGE == STAGE_FETCH
#define HERE (ivec2(gl_FragCoord.xy) + head[0].xy)
#else
#define HERE ivec2(gl_FragCoord.xy)
#endif
#define TILE_LIST tile.y
#define TILE_TOP tile.z

// What follows the head.
ivec4 detail(int index) {
  return tape_at(tile.x + HEAD_TEXELS + index);
}

// An operand's part of the head.
struct Operand {
  uint color;
  ivec2 extend;
  bool deep;
  ivec2 origin;
  ivec2 size;
};

Operand operand_at(ivec4 first, ivec4 second) {
  return Operand(uint(first.x), first.yz, first.w != 0, second.xy, second.zw);
}
#define MASK operand_at(head[3], head[4])
#define SOURCE operand_at(head[5], head[6])

uniform sampler2D source_image;

// Textures hold bytes as fractions, so that they can also be filtered, blended and shown. The back
// end checks at its start that all 256 survive these two.
uvec4 to_bytes(vec4 stored) {
  return uvec4(stored * 255.0 + 0.5);
}
vec4 from_bytes(uvec4 pixel) {
  return vec4(pixel) * (1.0 / 255.0);
}

uvec4 unpack(uint argb) {
  return (uvec4(argb) >> uvec4(16u, 8u, 0u, 24u)) & 255u;
}

// Transparent beyond its edges.
uvec4 pixel_of(sampler2D image, ivec2 size, ivec2 at) {
  ivec2 nearest = clamp(at, ivec2(0), size - 1);
  return nearest == at ? to_bytes(texelFetch(image, nearest, 0)) : uvec4(0u);
}

uint deep_alpha(uvec4 pixel) {
  return pixel.a << 8 | pixel.r;
}

// From 0 to 65535 down to the nearest of 0 to 255.
uvec4 narrow(uvec4 deep) {
  return (deep * 255u + 32895u) >> 16;
}

// Alpha from 0 to 255, and colour from 0 to alpha.
uvec4 premultiplied_range(ivec4 channels) {
  return uvec4(clamp(channels, 0, clamp(channels.a, 0, 255)));
}
