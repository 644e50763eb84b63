// Writes an operand out as an image. The head says where that image's corner lies on the target.

out vec4 result;

void main() {
  result = from_bytes(source_pixel());
}
