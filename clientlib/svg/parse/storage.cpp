#include "storage.h"

#include "url.h"

#include <fmt/core.h>
#include <unistd.h>
#include <values/owned.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace trapeze::svg {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kStep = 1 << 16;

bool is_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B");
}

bool is_below(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

[[noreturn]] void refuse_size() {
  throw Refusal(fmt::format("the files have more than the limit of {} MiB, once decompressed",
                            limits::kFileBytes >> 20));
}

}  // namespace

Storage::Storage(std::span<const fs::path> folders) {
  for (const fs::path& folder : folders) {
    std::error_code missing;
    if (fs::path real = fs::canonical(folder, missing); !missing) folders_.push_back(real);
  }
}

void Storage::make_room(std::string& bytes, std::size_t more) const {
  if (bytes.size() > bytes_left_) refuse_size();
  bytes.resize(bytes.size() + more);
}

std::string Storage::read(const fs::path& path) {
  if (files_left_-- == 0) {
    throw Refusal(fmt::format("more than {} files are linked", limits::kLinkedFiles));
  }
  // Standard input may be a socket, which cannot be opened again by its name.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      path == "/dev/stdin" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rbe"),
      std::fclose);
  if (!file) throw Error(ErrorKind::file, std::generic_category().message(errno));
  std::string bytes;
  for (std::size_t count = kStep; count == kStep;) {
    make_room(bytes, kStep);
    count = std::fread(&bytes[bytes.size() - kStep], 1, kStep, file.get());
    bytes.resize(bytes.size() - kStep + count);
  }
  if (std::ferror(file.get()) != 0)
    throw Error(ErrorKind::file, std::generic_category().message(errno));
  return unpack(std::move(bytes));
}

std::string Storage::unpack(std::string bytes) {
  if (bytes.size() > bytes_left_) refuse_size();
  if (is_gzip(bytes)) {
    z_stream stream{.next_in = reinterpret_cast<Bytef*>(bytes.data()),
                    .avail_in = static_cast<uInt>(bytes.size())};
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&stream, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
    const Owned<z_stream, inflateEnd> ends(&stream);
    std::string whole;
    for (int status = Z_OK; status != Z_STREAM_END;) {
      make_room(whole, kStep);
      stream.next_out = reinterpret_cast<Bytef*>(&whole[whole.size() - kStep]);
      stream.avail_out = kStep;
      status = inflate(&stream, Z_NO_FLUSH);
      whole.resize(whole.size() - stream.avail_out);
      if (status == Z_STREAM_END &&
          is_gzip({reinterpret_cast<char*>(stream.next_in), stream.avail_in})) {
        status = inflateReset(&stream);  // Files that are joined make one.
      }
      if (status != Z_OK && status != Z_STREAM_END) {
        throw Error(ErrorKind::file, "its gzip data is damaged or cut short");
      }
    }
    if (whole.size() > bytes_left_) refuse_size();
    bytes = std::move(whole);
  }
  bytes_left_ -= bytes.size();
  return bytes;
}

fs::path Storage::locate(std::string_view url, const std::optional<fs::path>& base) const {
  const std::optional<fs::path> name = local_path(url);
  if (!name) throw Error(ErrorKind::file, "nothing is fetched from a network");
  std::vector<fs::path> starts = folders_;
  if (base) starts.insert(starts.begin(), *base);
  for (const fs::path& start : starts) {
    // Symbolic links are followed first, so that they cannot lead out.
    std::error_code missing;
    fs::path real = fs::canonical(start / *name, missing);
    const auto holds = [&](const fs::path& folder) { return is_below(real, folder); };
    if (!missing && std::ranges::any_of(folders_, holds) && fs::is_regular_file(real, missing)) {
      return real;
    }
  }
  // One message, which does not tell what exists elsewhere.
  throw Error(ErrorKind::file,
              "there is no such file in the drawing's folder or a resource folder");
}

}  // namespace trapeze::svg
