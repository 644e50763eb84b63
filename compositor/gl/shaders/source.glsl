// The source's pixel here, in the way that this program is made for.

uvec4 source_pixel() {
#if SAMPLER == SAMPLER_COLOR
  uvec4 pixel = unpack(SOURCE.color);
#elif SAMPLER == SAMPLER_ALIGNED
  uvec4 pixel = pixel_of(source_image, SOURCE.size, HERE - SOURCE.origin);
#elif SAMPLER == SAMPLER_NEAREST
  uvec4 pixel = extended_pixel(position_in_image() >> 16);
#elif SAMPLER == SAMPLER_BILINEAR
  uvec4 pixel = deepened(bilinear(ivec2(0), position_in_image()));
#elif SAMPLER == SAMPLER_AVERAGED
  uvec4 pixel = deepened(averaged(position_in_image()));
#elif SAMPLER == SAMPLER_DRIVER
  uvec4 pixel = driver_filtered(position_in_image());
#elif SAMPLER == SAMPLER_LINEAR
  uvec4 pixel = gradient_color(ramp(0, HERE));
#elif SAMPLER == SAMPLER_RADIAL
  uvec4 pixel = gradient_color(radial_offset());
#elif SAMPLER == SAMPLER_SWEEP
  uvec4 pixel = gradient_color(sweep_offset());
#elif SAMPLER == SAMPLER_SHADING
  uvec4 pixel = shading_color();
#endif
  return nowhere ? uvec4(0u) : pixel;
}
