// A kernel, as filter_weights.h defines it. Its weights follow the head, four to a texel.

#define KERNEL_SIZE head[0].xy

out vec4 result;

void main() {
  ivec4 sum = ivec4(0x8000);
  ivec2 tap = ivec2(0);
  for (int index = 0; tap.y < KERNEL_SIZE.y; ++index) {
    sum += ivec4(shallow_pixel(HERE - SOURCE.origin + tap)) * detail(index >> 2)[index & 3];
    tap = tap.x + 1 < KERNEL_SIZE.x ? tap + ivec2(1, 0) : ivec2(0, tap.y + 1);
  }
  result = from_bytes(premultiplied_range(sum >> 16));
}
