#pragma once

#include <values/owned.h>

#include <freetype/freetype.h>
#include <hb.h>

#include <filesystem>
#include <span>

namespace trapeze::text {

using FontLibrary = Owned<FT_LibraryRec_, FT_Done_FreeType>;

FontLibrary new_font_library();

/// The bytes of a TrueType or OpenType file, which copies share.
class FontFile {
 public:
  /// Both throw an `Error` if there is no font to read.
  explicit FontFile(std::filesystem::path path);
  /// These bytes may be WOFF or WOFF2 too.
  explicit FontFile(std::span<const std::byte> bytes);

  const std::filesystem::path& path() const { return path_; }
  /// For messages.
  std::string name() const { return path_.empty() ? "in memory" : path_.string(); }
  hb_blob_t* blob() const { return blob_.get(); }
  std::span<const FT_Byte> bytes() const;

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  std::filesystem::path path_;
  std::shared_ptr<hb_blob_t> blob_;
};

}  // namespace trapeze::text
