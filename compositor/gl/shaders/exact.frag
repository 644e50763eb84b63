// target = (source IN mask) OP target, in integers. The shader reads the target and writes the whole
// result, so the driver blends nothing. Without ANY_FORMULA, the operator has plain factors.

#ifdef FRAMEBUFFER_FETCH
inout vec4 result;
vec4 target_here() {
  return result;
}
#else
out vec4 result;
uniform sampler2D target_copy;
vec4 target_here() {
  return texelFetch(target_copy, HERE, 0);
}
#endif

// The share of `value` that `factor` keeps, given its own alpha and the other operand's.
uvec4 apply(int factor, uvec4 value, uvec4 own, uvec4 other) {
#ifdef ANY_FORMULA
  if (factor > FACTOR_OUTSIDE) {
    uvec4 limit = factor <= FACTOR_DISJOINT_OUTSIDE ? ONE - other : other;
    uvec4 part = pick(equal(own, uvec4(0u)), value, scaled(value, min(limit, own), max(own, 1u)));
    bool is_rest = factor == FACTOR_DISJOINT_INSIDE || factor == FACTOR_CONJOINT_OUTSIDE;
    return is_rest ? value - part : part;
  }
#endif
  uvec4 share = factor >= FACTOR_INSIDE ? other : uvec4(0u);
  return product(value, factor == FACTOR_ONE || factor == FACTOR_OUTSIDE ? ONE - share : share);
}

uvec4 composite(uvec4 source, uvec4 mask, uvec4 dest) {
  uvec4 alpha = product(source.aaaa, mask);
  bool plain = DEST_FACTOR <= FACTOR_OUTSIDE && !has(FLAG_BLEND_MODE);
  uvec4 sum = apply(SOURCE_FACTOR, product(source, mask), alpha, dest.aaaa) +
              apply(DEST_FACTOR, dest, dest.aaaa, plain ? as_stored(alpha) : alpha);
#ifdef ANY_FORMULA
  if (has(FLAG_BLEND_MODE)) {
    sum += product(product(alpha, dest.aaaa), uvec4(blend(OPERATOR, source, dest).rgb, ONE));
  }
#endif
  return min(sum, ONE);
}

uvec4 pixel_to_store(uvec4 fractions) {
#ifdef DEEP_TARGET
  return uvec4(fractions.a & 255u, 0u, 0u, fractions.a >> 8);
#else
  if (!has(FLAG_ALPHA_TARGET)) return to_byte(fractions);
  uint level = product(fractions, uvec4(TARGET_LEVELS)).a;
  return uvec4(0u, 0u, 0u, level * (TARGET_LEVELS == 1u ? 255u : TARGET_LEVELS == 15u ? 17u : 1u));
#endif
}

void main() {
  Weights weights = weights_here();
  // A pixel with no weight keeps its bytes.
  if (weights.share == uvec4(0u) || (has(FLAG_BOUNDED) && weights.mask == uvec4(0u))) discard;

  uvec4 source = fractions_of(source_pixel(), SOURCE.deep);
  uvec4 dest = fractions_of(to_bytes(target_here()), ONE == 65535u);
#ifdef ANY_FORMULA
  if (has(FLAG_LINEAR_LIGHT)) {
    source = to_light(source);
    dest = to_light(dest);
  }
#endif
  uvec4 mixed = composite(source, weights.mask, dest);
  mixed = min(product(mixed, weights.share) + product(dest, ONE - weights.share), ONE);
  if (has(FLAG_OPAQUE_TARGET)) mixed.a = ONE;
#ifdef ANY_FORMULA
  if (has(FLAG_LINEAR_LIGHT)) mixed = to_srgb(mixed);
#endif
  result = from_bytes(pixel_to_store(mixed));
}
