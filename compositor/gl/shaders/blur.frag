// The steps of a blur along one axis, as filter_weights.h defines it. Between the first step and the
// last, channels have extra bits and lie in textures of integers.

#define AXIS head[0].xy
#define WINDOW head[0].z
#define BLOCKS head[0].w
#define END_WEIGHT uint(head[1].x)
#define TOTAL_WEIGHT uint(head[1].y)

uniform usampler2D values;
uniform usampler2D block_sums;

uvec4 sum_of(usampler2D image, int first, int count, int stride) {
  uvec4 sum = uvec4(0u);
  for (int i = 0; i < count; ++i) sum += texelFetch(image, HERE + AXIS * (first + i * stride), 0);
  return sum;
}

// A wide window is read mostly in whole blocks.
uvec4 soft_box() {
  int in_blocks = BLOCKS * BLUR_BLOCK;
  uvec4 inner = sum_of(block_sums, 1, BLOCKS, BLUR_BLOCK) +
                sum_of(values, 1 + in_blocks, WINDOW - in_blocks, 1);
  uvec4 weighted = inner * FULL_WEIGHT + sum_of(values, 0, 2, WINDOW + 1) * END_WEIGHT;
  return (weighted + TOTAL_WEIGHT / 2u) / TOTAL_WEIGHT;
}

#if STAGE == STAGE_BLUR_END
out vec4 result;
#else
out uvec4 result;
#endif

void main() {
#if STAGE == STAGE_BLUR_START
  result = shallow_pixel(HERE - SOURCE.origin) << EXTRA_BITS;
#elif STAGE == STAGE_BLUR_BLOCKS
  result = sum_of(values, 0, BLUR_BLOCK, 1);
#elif STAGE == STAGE_BLUR_BOX
  result = soft_box();
#else
  result = from_bytes((soft_box() + (1u << EXTRA_BITS >> 1)) >> EXTRA_BITS);
#endif
}
