// The imprecise way with plain factors: the driver blends, and nothing reads the target. With a
// second output for the target's whole factor, one blend function serves masks, clips and component
// alpha alike.

layout(location = 0, index = 0) out vec4 source_term;
layout(location = 0, index = 1) out vec4 target_factor;

void main() {
  Weights weights = weights_here();
  vec4 mask = vec4(weights.mask) / float(ONE);
  vec4 share = vec4(weights.share) / float(ONE);
  vec4 source = vec4(fractions_of(source_pixel(), SOURCE.deep)) / float(ONE);

  vec4 kept = DEST_FACTOR >= FACTOR_INSIDE ? source.a * mask : vec4(0.0);
  if (DEST_FACTOR == FACTOR_ONE || DEST_FACTOR == FACTOR_OUTSIDE) kept = 1.0 - kept;
  source_term = source * mask * share;
  target_factor = kept * share + (1.0 - share);
}
