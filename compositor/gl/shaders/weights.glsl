// What coverage, mask and clip make of a pixel.

#define SOURCE_FACTOR head[0].x
#define DEST_FACTOR head[0].y
#define OPERATOR head[0].z
#define TARGET_LEVELS uint(head[2].y)
#define CLIP_ORIGIN head[2].zw

uniform sampler2D mask_image;
uniform sampler2D clip_image;

bool has(int flag) {
  return (head[0].w & flag) != 0;
}

struct Weights {
  uvec4 mask;   // Scales the source.
  uvec4 share;  // Blends the result into the target.
};

// Weights multiply as channels do, unless one of them is deep.
uvec4 weigh(uvec4 weights, uvec4 factors, bool deep) {
  uvec4 exact = product(weights, factors);
  return deep || has(FLAG_DEEP_COVERAGE) || MASK.deep ? exact : as_stored(exact);
}

Weights weights_here() {
  uvec4 covered = coverage();
  uvec4 weight = has(FLAG_DEEP_COVERAGE) ? from_deep(covered) : from_byte(narrow(covered));
  uvec4 mask = unpack(MASK.color);
#ifdef MASK_IMAGES
  if (has(FLAG_MASK_IMAGE)) mask = pixel_of(mask_image, MASK.size, HERE - MASK.origin);
#endif
  mask = fractions_of(mask, MASK.deep);
  weight = weigh(weight, has(FLAG_COMPONENT_ALPHA) ? mask : mask.aaaa, false);

  Weights weights = Weights(weight, uvec4(ONE));
  if (has(FLAG_MASK_BLENDS)) weights = Weights(uvec4(ONE), weight);
#ifdef MASK_IMAGES
  if (has(FLAG_CLIP)) {
    bool deep = has(FLAG_DEEP_CLIP);
    uvec4 clip = fractions_of(to_bytes(texelFetch(clip_image, HERE - CLIP_ORIGIN, 0)), deep).aaaa;
    // For `over`, blending by the clip and masking by it are the same.
    bool masks = OPERATOR == OP_OVER && !has(FLAG_MASK_BLENDS);
    uvec4 clipped = weigh(masks ? weights.mask : weights.share, clip, deep);
    if (masks) {
      weights.mask = clipped;
    } else {
      weights.share = clipped;
    }
  }
#endif
  return weights;
}
