#include <trapeze/error.h>
#include <wire/pixels.h>
#include <wire/sizes.h>

#include <fcntl.h>
#include <fmt/core.h>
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

// The band has no rows yet.
Band decode_image(protocol::Pixels::Reader in) {
  const Band band{{in.getWidth(), in.getHeight()}, decode(in.getFormat())};
  check_size(band.whole);
  return band;
}

Band with_rows(Band band, std::uint64_t first, std::uint64_t count) {
  if (count == 0 || first + count > static_cast<std::uint64_t>(band.whole.height)) {
    throw Error(fmt::format("pixels: {} rows from row {} are no part of an image with {}", count,
                            first, band.whole.height));
  }
  band.first_row = static_cast<int>(first);
  band.rows = static_cast<int>(count);
  return band;
}

// Only memory has seals, so reading it never waits as a pipe or a remote file could.
void check_memfd(const Descriptor& memfd) {
  if (!memfd) throw Error("sharedRows: no descriptor came with the request");
  const int seals = fcntl(memfd.get(), F_GET_SEALS);
  if (seals < 0 || (seals & F_SEAL_SHRINK) == 0) {
    throw Error("sharedRows: the descriptor must be a memfd, sealed against shrinking");
  }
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

ReceivedPixels decode_inline(protocol::Pixels::Reader in) {
  if (!in.isData()) {
    throw Error(ErrorKind::unsupported,
                fmt::format("pixels: kind {} is unknown", static_cast<int>(in.which())));
  }
  const Band image = decode_image(in);
  const capnp::Data::Reader data = in.getData();
  if (data.size() % image.row_bytes() != 0) {
    throw Error(
        fmt::format("data: {} bytes are not whole rows of {}", data.size(), image.row_bytes()));
  }
  const Band band = with_rows(image, in.getFirstRow(), data.size() / image.row_bytes());
  return {band, band.view(reinterpret_cast<const std::byte*>(data.begin()))};
}

ReceivedPixels decode_shared(protocol::Pixels::Reader in, const Descriptor& memfd,
                             std::vector<std::byte>& room) {
  const Band band = with_rows(decode_image(in), in.getFirstRow(), in.getSharedRows());
  if (band.bytes() > kMessageBytes) {
    throw Error(fmt::format("sharedRows: {} bytes: the limit is {}", band.bytes(), kMessageBytes));
  }
  check_memfd(memfd);
  // Copying is faster than mapping and unmapping the pages, and no client can make it fault.
  room.resize(std::max(room.size(), band.bytes()));
  const ssize_t bytes = pread(memfd.get(), room.data(), band.bytes(), 0);
  if (bytes < 0) throw_errno(ErrorKind::bad_argument, "sharedRows: cannot read the memfd");
  if (static_cast<std::size_t>(bytes) < band.bytes()) {
    throw Error(
        fmt::format("sharedRows: they take {} bytes, and the memfd has {}", band.bytes(), bytes));
  }
  return {band, band.view<const std::byte>(room.data())};
}

ImageView decode_whole(protocol::Pixels::Reader in, std::string_view field) {
  const auto [band, rows] = decode_inline(in);
  if (band.rows != band.whole.height) throw Error(fmt::format("{}: it must come whole", field));
  return rows;
}

}  // namespace trapeze::wire
