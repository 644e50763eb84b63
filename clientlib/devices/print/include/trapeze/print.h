#pragma once

#include <trapeze/api.h>
#include <trapeze/surface.h>

#include <cstddef>
#include <filesystem>
#include <memory>
#include <vector>

namespace trapeze {

/// How drawing goes to paper.
struct PrintOptions {
  /// Pixels to the inch, from 24 to 2400, of the areas that a format cannot express.
  double resolution = 300;
  /// Sends each shape as the very trapezoids that a screen gets, in place of its curves.
  bool trapezoids = false;
};

/// Pages to draw on with a `Canvas`, and to write as PDF or PostScript. A unit is 1/96 inch.
///
///     Document document;
///     Canvas(document.add_page(816, 1056)).fill_text("Hello", {96, 96}, Font("serif", 16));
///     document.write_pdf("hello.pdf");
class TRAPEZE_API Document {
 public:
  /// Throws an `Error` if the resolution is out of range.
  explicit Document(const PrintOptions& options = {});
  Document(Document&&) noexcept;
  Document& operator=(Document&&) noexcept;
  ~Document();

  /// The device of the pages, and of the surfaces and shapes that are drawn on them.
  std::shared_ptr<Device> device() const;

  /// Appends a blank page. Throws an `Error` unless a surface may have that size, rounded up.
  Surface add_page(double width, double height);
  /// Appends a surface of this document's device, as a page of its present extent.
  void add_page(const Surface& surface);
  /// The same for a page that shows the part `shown` of the surface, in its units, enlarged by
  /// `zoom`. So a page may have any size. Throws an `Error` unless that size is positive.
  void add_page(const Surface& surface, const Rect& shown, double zoom = 1);

  /// A file with the pages as they are now. Throws an `Error` if there are none.
  std::vector<std::byte> encode_pdf() const;
  std::vector<std::byte> encode_postscript() const;
  /// Saves that file. After any failure, a file that was at `path` is still whole.
  void write_pdf(const std::filesystem::path& path) const;
  void write_postscript(const std::filesystem::path& path) const;

 private:
  struct TRAPEZE_LOCAL Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze
