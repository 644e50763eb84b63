// The source's ramps, as ramp.h defines them.

// Set once the pixel turns out to show nothing.
bool nowhere = false;

Wide linear_form(ivec4 slopes, ivec2 origin, ivec2 at) {
  return add(Wide(origin), add(times(Wide(slopes.xy), uint(at.x)), times(Wide(slopes.zw), uint(at.y))));
}

// In 16.16 fixed point.
Wide ramp(int which, ivec2 at) {
  ivec4 origins = detail(RAMP_TEXELS * which + 1);
  Wide value = linear_form(detail(RAMP_TEXELS * which), origins.xy, at);
#ifdef PERSPECTIVE
  Wide divisor = linear_form(detail(RAMP_TEXELS * which + 2), origins.zw, at);
  if (!less(Wide(0u), divisor)) nowhere = true;
  return divide(value, 16, divisor);
#else
  return shift_right(value, 16);
#endif
}
