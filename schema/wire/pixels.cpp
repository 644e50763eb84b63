#include <trapeze/error.h>
#include <wire/pixels.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

namespace trapeze::wire {
namespace {

void describe_band(const Band& band, protocol::Pixels::Builder out) {
  out.setWidth(band.whole.width);
  out.setHeight(band.whole.height);
  out.setFormat(static_cast<protocol::Format>(band.format));
  out.setFirstRow(band.first_row);
}

// A mapping faults where its file has shrunk, or where a huge page cannot be had.
const std::byte* map_safely(const Descriptor& memory, std::size_t bytes) {
  if (!memory) throw Error("sharedRows: no descriptor came with the request");
  const int seals = fcntl(memory.get(), F_GET_SEALS);
  struct statfs system {};
  if (seals < 0 || (seals & F_SEAL_SHRINK) == 0 || fstatfs(memory.get(), &system) != 0 ||
      system.f_type != TMPFS_MAGIC) {
    throw Error("sharedRows: the descriptor must be a plain memfd, sealed against shrinking");
  }
  struct stat file {};
  if (fstat(memory.get(), &file) != 0 || static_cast<std::size_t>(file.st_size) < bytes) {
    throw Error(
        fmt::format("sharedRows: they take {} bytes, and the memfd has {}", bytes, file.st_size));
  }
  void* data = mmap(nullptr, bytes, PROT_READ, MAP_PRIVATE, memory.get(), 0);
  if (data == MAP_FAILED) throw_errno("sharedRows: cannot map the memfd");
  return static_cast<const std::byte*>(data);
}

}  // namespace

Band Band::first(Size whole, Format format, std::size_t bytes) {
  Band band{whole, format};
  band.rows = static_cast<int>(std::clamp<std::size_t>(bytes / band.row_bytes(), 1, whole.height));
  return band;
}

Band Band::next() const {
  const int below = first_row + rows;
  return {whole, format, below, std::min(rows, whole.height - below)};
}

void copy_pixels(const ImageView& from, const MutableImageView& to) {
  for (int y = 0; y < from.size.height; ++y) std::memcpy(to.row(y), from.row(y), from.row_bytes());
}

Format decode(protocol::Format format) {
  const auto number = static_cast<std::size_t>(format);
  if (number >= kFormats.size()) throw Error(fmt::format("format: {} is unknown", number));
  return kFormats[number].format;
}

MutableImageView encode_inline(const Band& band, protocol::Pixels::Builder out) {
  describe_band(band, out);
  auto data = out.initData(static_cast<unsigned>(band.bytes()));
  return band.view(reinterpret_cast<std::byte*>(data.begin()));
}

void encode_shared(const Band& band, protocol::Pixels::Builder out) {
  describe_band(band, out);
  out.setSharedRows(band.rows);
}

Descriptor share(const ImageView& pixels) {
  Descriptor memory(memfd_create("trapeze-pixels", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  if (!memory) return {};
  // Unlike a mapping, `write` takes no page faults and does not clear the pages first.
  const int rows_per_write = pixels.stride == pixels.row_bytes() ? pixels.size.height : 1;
  const std::size_t bytes = pixels.row_bytes() * rows_per_write;
  for (int y = 0; y < pixels.size.height; y += rows_per_write) {
    if (write(memory.get(), pixels.row(y), bytes) != static_cast<ssize_t>(bytes)) return {};
  }
  constexpr int kSeals = F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_WRITE | F_SEAL_SEAL;
  if (fcntl(memory.get(), F_ADD_SEALS, kSeals) != 0) return {};
  return memory;
}

ReceivedPixels::ReceivedPixels(protocol::Pixels::Reader in, const Descriptor& memory)
    : band_{{in.getWidth(), in.getHeight()}, decode(in.getFormat())} {
  check_size(band_.whole);
  if (in.isData()) {
    const capnp::Data::Reader data = in.getData();
    if (data.size() % band_.row_bytes() != 0) {
      throw Error(
          fmt::format("data: {} bytes are not whole rows of {}", data.size(), band_.row_bytes()));
    }
    set_rows(in.getFirstRow(), data.size() / band_.row_bytes());
    data_ = reinterpret_cast<const std::byte*>(data.begin());
  } else if (in.isSharedRows()) {
    set_rows(in.getFirstRow(), in.getSharedRows());
    data_ = map_safely(memory, band_.bytes());
    mapped_ = true;
  } else {
    throw Error(fmt::format("pixels: kind {} is unknown", static_cast<int>(in.which())));
  }
}

ReceivedPixels::~ReceivedPixels() {
  if (mapped_) munmap(const_cast<std::byte*>(data_), band_.bytes());
}

void ReceivedPixels::set_rows(std::uint64_t first, std::uint64_t count) {
  if (count == 0 || first + count > static_cast<std::uint64_t>(band_.whole.height)) {
    throw Error(fmt::format("pixels: {} rows from row {} are no part of an image with {}", count,
                            first, band_.whole.height));
  }
  band_.first_row = static_cast<int>(first);
  band_.rows = static_cast<int>(count);
}

}  // namespace trapeze::wire
