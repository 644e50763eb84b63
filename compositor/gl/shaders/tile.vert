// Every draw is a list of tiles: boxes of whole pixels, each with an address for its request and
// one for its own list. A pixel's centre is half a pixel from any side, so no driver can be in
// doubt about which pixels a tile has.

layout(location = 0) in ivec4 box;
layout(location = 1) in ivec2 addresses;

uniform vec2 target_size;

flat out ivec4 head[HEAD_TEXELS];
flat out ivec3 tile;

void main() {
  for (int i = 0; i < HEAD_TEXELS; ++i) head[i] = tape_at(addresses.x + i);
  tile = ivec3(addresses, box.y);
  ivec2 corner = ivec2((gl_VertexID & 1) == 0 ? box.x : box.z, gl_VertexID < 2 ? box.y : box.w);
  gl_Position = vec4(2.0 * vec2(corner) / target_size - 1.0, 0.0, 1.0);
}
