#pragma once

#include <trapeze/image.h>

#include <cstddef>
#include <span>

// For each format: whether a file starts as it does, the size that its header gives, and its
// upright argb32 pixels. The last two throw an `Error` for a damaged or oversized file.

namespace trapeze {

using FileBytes = std::span<const std::byte>;

bool is_png(FileBytes file);
Size measure_png(FileBytes file);
Image decode_png(FileBytes file);

bool is_jpeg(FileBytes file);
Size measure_jpeg(FileBytes file);
Image decode_jpeg(FileBytes file);

/// An animation gives its first frame.
bool is_gif(FileBytes file);
Size measure_gif(FileBytes file);
Image decode_gif(FileBytes file);

bool is_webp(FileBytes file);
Size measure_webp(FileBytes file);
Image decode_webp(FileBytes file);

/// Premultiplies an image whose pixels each hold a straight `Color`.
void premultiply_in_place(Image& image);

}  // namespace trapeze
