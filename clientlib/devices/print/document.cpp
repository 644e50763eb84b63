#include <trapeze/print.h>

#include "files/whole_file.h"
#include "formats.h"
#include "recording_device.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <cmath>

namespace trapeze {
namespace {

constexpr double kPointsPerUnit = 72.0 / 96;

/// A surface of alpha alone is black, whatever colours were drawn on it.
print::Recording in_color(const print::Recording& content) {
  if (content.has_color()) return content;
  const Box all = Box::of(content.size);
  print::Recording page{content.size};
  page.append({.area = all, .affected = all, .source = print::Paint::of(content, {})});
  return page;
}

}  // namespace

struct Document::Impl {
  struct Sheet {
    Surface surface;
    Rect shown;
    double zoom = 1;
  };

  std::vector<print::Page> pages() const {
    if (sheets.empty()) throw Error("a document needs a page");
    std::vector<print::Page> list;
    list.reserve(sheets.size());
    for (const auto& [surface, shown, zoom] : sheets) {
      const double points = kPointsPerUnit * zoom;
      list.push_back({in_color(device->recording(surface.id())),
                      Point{shown.width, shown.height} * points, points / surface.scale(),
                      Point{shown.x, shown.y} * surface.scale(), device->links(surface.id())});
    }
    return list;
  }

  double resolution;
  std::shared_ptr<print::RecordingDevice> device;
  std::vector<Sheet> sheets;
};

Document::Document(const PrintOptions& options)
    : impl_(std::make_unique<Impl>(
          Impl{options.resolution, std::make_shared<print::RecordingDevice>(options.trapezoids)})) {
  if (!(options.resolution >= 24 && options.resolution <= 2400)) {
    throw Error(fmt::format("the resolution must be from 24 to 2400, not {}", options.resolution));
  }
}

Document::Document(Document&&) noexcept = default;
Document& Document::operator=(Document&&) noexcept = default;
Document::~Document() = default;

std::shared_ptr<Device> Document::device() const {
  return impl_->device;
}

Surface Document::add_page(double width, double height) {
  const auto whole = [](double side) {
    if (side > 0 && side <= limits::kSurfaceSide) return static_cast<int>(std::ceil(side));
    throw Error(fmt::format("a side of a page must be above 0 and at most {}, not {}",
                            limits::kSurfaceSide, side));
  };
  Surface surface(device(), Size{whole(width), whole(height)});
  impl_->sheets.push_back({surface, {0, 0, width, height}});
  return surface;
}

void Document::add_page(const Surface& surface) {
  add_page(surface, rect_of(Box::of(surface.extent())));
}

void Document::add_page(const Surface& surface, const Rect& shown, double zoom) {
  // That is 26 km, and within what PDF's largest unit reaches.
  constexpr double kLongestSide = 1e8;
  const auto is_side = [&](double side) { return side * zoom > 0 && side * zoom <= kLongestSide; };
  if (!(zoom > 0) || !is_side(shown.width) || !is_side(shown.height) ||
      !std::isfinite(shown.x + shown.y)) {
    throw Error(fmt::format(
        "a page must have a finite corner, and sides above 0 and at most {:.0f}", kLongestSide));
  }
  if (surface.device() != device()) throw Error("a page must be on its document's device");
  impl_->sheets.push_back({surface, shown, zoom});
}

std::vector<std::byte> Document::encode_pdf() const {
  return print::encode_pdf(impl_->pages(), impl_->resolution);
}

std::vector<std::byte> Document::encode_postscript() const {
  return print::encode_postscript(impl_->pages(), impl_->resolution);
}

void Document::write_pdf(const std::filesystem::path& path) const {
  write_whole_file(path, encode_pdf());
}

void Document::write_postscript(const std::filesystem::path& path) const {
  write_whole_file(path, encode_postscript());
}

}  // namespace trapeze
