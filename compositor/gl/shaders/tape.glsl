// All numbers reach the shaders on the tape: a texture of integers, read as one long row.

uniform isampler2D tape;

ivec4 tape_at(int address) {
  return texelFetch(tape, ivec2(address & (TAPE_WIDTH - 1), address >> TAPE_SHIFT), 0);
}
