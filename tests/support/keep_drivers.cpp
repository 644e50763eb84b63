// SDL unloads the OpenGL driver before LeakSanitizer looks. What the driver's globals hold would
// then count as leaked, by code that no longer has a name to suppress.

extern "C" [[gnu::visibility("default")]] int dlclose(void* /*library*/) {
  return 0;
}
