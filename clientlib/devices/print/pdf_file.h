#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

class QPDF;

namespace trapeze::print {

/// The number of an indirect object.
enum class Object : int {};

/// How other objects refer to one.
std::string reference(Object object);

/// The objects of a PDF file, each given in PDF's own syntax. Equal ones are kept once. qpdf
/// numbers, compresses and indexes them.
class PdfFile {
 public:
  PdfFile();
  ~PdfFile();

  Object add(const std::string& text);
  /// `entries` are those of the stream's dictionary.
  Object add_stream(const std::string& entries, const std::string& data);
  /// The same for data that `filter` decodes.
  Object add_encoded(const std::string& entries, const std::string& data, const char* filter);
  /// An object to refer to now, and to `define` later.
  Object reserve();
  void define(Object object, const std::string& text);
  void add_page(const std::string& entries);

  /// The name by which content streams use an object as a `Font`, an `XObject` and so on.
  std::string resource(const std::string& category, Object object);
  /// The resource dictionary for operators that use such names.
  std::string resources_of(std::string_view operators) const;

  std::vector<std::byte> finish();

 private:
  std::unique_ptr<QPDF> pdf_;
  std::unordered_map<std::string, Object> known_;
  std::map<Object, std::string> categories_;
};

}  // namespace trapeze::print
