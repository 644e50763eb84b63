#include "pdf_file.h"

#include "deflate.h"

#include <fmt/core.h>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFWriter.hh>

#include <charconv>
#include <set>

namespace trapeze::print {
namespace {

constexpr std::string_view kResourcePrefix = "/R";

std::string name_of(Object object) {
  return fmt::format("{}{}", kResourcePrefix, static_cast<int>(object));
}

}  // namespace

std::string reference(Object object) {
  return fmt::format("{} 0 R", static_cast<int>(object));
}

PdfFile::PdfFile() : pdf_(std::make_unique<QPDF>()) {
  pdf_->emptyPDF();
  pdf_->getTrailer().replaceKey(
      "/Info", pdf_->makeIndirectObject(QPDFObjectHandle::parse("<</Producer(Trapeze)>>")));
}

PdfFile::~PdfFile() = default;

Object PdfFile::add(const std::string& text) {
  const auto [place, is_new] = known_.try_emplace(text);
  if (is_new) define(place->second = reserve(), text);
  return place->second;
}

Object PdfFile::add_stream(const std::string& entries, const std::string& data) {
  return add_encoded(entries, deflate(data), "/FlateDecode");
}

Object PdfFile::add_encoded(const std::string& entries, const std::string& data,
                            const char* filter) {
  const auto [place, is_new] = known_.try_emplace(entries + data);
  if (!is_new) return place->second;
  QPDFObjectHandle stream = pdf_->newStream();
  stream.replaceDict(QPDFObjectHandle::parse(pdf_.get(), "<<" + entries + ">>"));
  stream.replaceStreamData(data, QPDFObjectHandle::newName(filter), QPDFObjectHandle::newNull());
  return place->second = Object{stream.getObjectID()};
}

Object PdfFile::reserve() {
  return Object{pdf_->makeIndirectObject(QPDFObjectHandle::newDictionary()).getObjectID()};
}

void PdfFile::define(Object object, const std::string& text) {
  pdf_->replaceObject(static_cast<int>(object), 0, QPDFObjectHandle::parse(pdf_.get(), text));
}

void PdfFile::add_page(const std::string& entries) {
  const std::string text = "<</Type/Page" + entries + ">>";
  pdf_->addPage(pdf_->makeIndirectObject(QPDFObjectHandle::parse(pdf_.get(), text)), false);
}

std::string PdfFile::resource(const std::string& category, Object object) {
  categories_[object] = category;
  return name_of(object);
}

std::string PdfFile::resources_of(std::string_view operators) const {
  // Strings are all written in hexadecimal, so the prefix starts nothing but these names.
  std::map<std::string, std::set<Object>> used;
  for (std::size_t at = 0; (at = operators.find(kResourcePrefix, at)) != operators.npos;) {
    at += kResourcePrefix.size();
    int id = 0;
    std::from_chars(operators.data() + at, operators.data() + operators.size(), id);
    used[categories_.at(Object{id})].insert(Object{id});
  }
  std::string text = "<<";
  for (const auto& [category, objects] : used) {
    text += "/" + category + "<<";
    for (const Object object : objects) text += name_of(object) + ' ' + reference(object);
    text += ">>";
  }
  return text + ">>";
}

std::vector<std::byte> PdfFile::finish() {
  QPDFWriter writer(*pdf_);
  writer.setOutputMemory();
  writer.setObjectStreamMode(qpdf_o_generate);
  writer.setMinimumPDFVersion("1.6");  // For `UserUnit`.
  writer.setDecodeLevel(qpdf_dl_none);
  writer.setDeterministicID(true);
  writer.write();
  const std::shared_ptr<Buffer> buffer = writer.getBufferSharedPointer();
  const auto* bytes = reinterpret_cast<const std::byte*>(buffer->getBuffer());
  return {bytes, bytes + buffer->getSize()};
}

}  // namespace trapeze::print
