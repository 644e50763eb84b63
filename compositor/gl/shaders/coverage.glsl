// A pixel's coverage from its tile's list, which tiling.h describes.

#define GRID_PASSES head[1].x
#define GRID_COLUMNS head[1].y
#define GRID_ROWS head[1].z
#define GRID_BIAS head[1].w
#define GRID_GAIN head[2].x

uniform sampler2D atlas;

// The samples of this pixel, on one of their rows, that lie at or right of an edge. `x` is where the
// edge crosses that row: whole units, then two limbs of fraction that have yet to carry.
int samples_from(uvec3 x) {
  uint units = x.x + ((x.y + (x.z >> LIMB_BITS)) >> LIMB_BITS);
  int biased = int(units - (uint(HERE.x) << 16)) + GRID_BIAS;
  return GRID_COLUMNS - (clamp(biased, 0, 0x10000) * GRID_COLUMNS >> 16);
}

// Moves `address` past the list.
int count_samples(inout int address) {
  int row = HERE.y - TILE_TOP;
  int edges = tape_at(address).x;
  int count = tape_at(address + 1 + (row >> 2))[row & 3];
  address += LIST_HEAD_TEXELS;
  for (; edges > 0; --edges, address += EDGE_TEXELS) {
    ivec4 start = tape_at(address);
    ivec4 per_pixel = tape_at(address + 1);
    ivec4 per_row = tape_at(address + 2);
    int first = max(per_pixel.w - row * GRID_ROWS, 0);
    int last = min(per_row.w - row * GRID_ROWS, GRID_ROWS) - 1;
    uvec3 x = uvec3(start.xyz) + uvec3(per_pixel.xyz) * uint(row);

    // An edge is straight, so once a row has the count of the last, all between have it too.
    int at_last = samples_from(x + uvec3(per_row.xyz) * uint(last));
    int sum = 0;
    for (; first <= last; ++first) {
      int here = samples_from(x + uvec3(per_row.xyz) * uint(first));
      if (here == at_last) break;
      sum += here;
    }
    count += start.w * (sum + at_last * max(last + 1 - first, 0));
  }
  return count;
}

// For each channel, out of 65535.
uvec4 coverage() {
#ifdef GLYPHS
  uvec4 sum = uvec4(0u);
  int address = TILE_LIST + LIST_HEAD_TEXELS;
  for (int end = address + tape_at(TILE_LIST).x; address < end; ++address) {
    ivec4 glyph = tape_at(address);  // Its origin, its size and its place in the atlas.
    ivec2 within = HERE - glyph.xy;
    ivec2 nearest = clamp(within, ivec2(0), ivec2(glyph.z & 0xFFFF, glyph.z >> 16) - 1);
    ivec2 place = ivec2(glyph.w & 0xFFFF, glyph.w >> 16);
    if (nearest == within) sum += to_bytes(texelFetch(atlas, place + nearest, 0));
  }
  return min(sum, 255u) * 257u;
#else
  // Stripes take three passes, from red to blue. With none at all, everything is covered.
  int full = GRID_COLUMNS * GRID_ROWS;
  ivec3 counts = ivec3(full);
  int address = TILE_LIST;
  for (int pass = 0; pass < GRID_PASSES; ++pass) counts = ivec3(counts.yz, count_samples(address));
  return uvec4(min(GRID_PASSES == 1 ? counts.zzzz : counts.xyzy, full) * GRID_GAIN);
#endif
}
