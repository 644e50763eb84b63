#include "xml.h"

#include "budget.h"

#include <trapeze/error.h>

#include <expat.h>
#include <fmt/core.h>
#include <iconv.h>

#include <cerrno>
#include <cstdint>
#include <exception>
#include <map>
#include <memory>
#include <new>

namespace trapeze::svg {
namespace {

constexpr std::string_view kSvgNamespace = "http://www.w3.org/2000/svg";
constexpr std::string_view kXlinkNamespace = "http://www.w3.org/1999/xlink";

struct QualifiedName {
  explicit QualifiedName(std::string_view name) : local(name) {
    if (const std::size_t colon = name.find(':'); colon != std::string_view::npos) {
      prefix = name.substr(0, colon);
      local = name.substr(colon + 1);
    }
  }

  std::string_view prefix;
  std::string_view local;
};

// Expat knows UTF-8, UTF-16 and Latin-1. This teaches it any other encoding of one byte a letter.
int describe_encoding(void* /*data*/, const char* name, XML_Encoding* encoding) {
  static_assert(sizeof(wchar_t) == sizeof(int));
  iconv_t converter = iconv_open("WCHAR_T", name);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return XML_STATUS_ERROR;
  bool is_single_byte = true;
  for (int code = 0; code < 256; ++code) {
    char byte = static_cast<char>(code);
    encoding->map[code] = -1;
    char* in = &byte;
    char* out = reinterpret_cast<char*>(&encoding->map[code]);
    std::size_t in_left = 1;
    std::size_t out_left = sizeof(int);
    iconv(converter, &in, &in_left, &out, &out_left);
    if (in_left > 0 && errno == EINVAL) is_single_byte = false;
    iconv(converter, nullptr, nullptr, &out, &out_left);
  }
  iconv_close(converter);
  return is_single_byte ? XML_STATUS_OK : XML_STATUS_ERROR;
}

// Namespaces are resolved here and not by Expat, which refuses the many files that use a prefix
// without declaring it. Expat reads no external entity unless given a handler, and it bounds the
// expansion of internal ones.
class Reader {
 public:
  explicit Reader(std::string_view name) : name_(name) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), handle<&Reader::open>, handle<&Reader::close>);
    XML_SetCharacterDataHandler(parser_.get(), handle<&Reader::add_text>);
    XML_SetUnknownEncodingHandler(parser_.get(), describe_encoding, nullptr);
  }

  std::deque<Element> read(std::string_view text) {
    if (text.size() > limits::kFileBytes) {
      throw Error(fmt::format("{}: the limit is {} bytes", name_, limits::kFileBytes));
    }
    if (text.empty()) throw Error(fmt::format("{}: the file is empty", name_));
    const auto status = XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), 1);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) {
      const XML_Error code = XML_GetErrorCode(parser_.get());
      const bool cut_short = code == XML_ERROR_NO_ELEMENTS && !open_.empty();
      fail(fmt::format("broken XML at column {}: {}", XML_GetCurrentColumnNumber(parser_.get()) + 1,
                       cut_short ? "the file ends inside an element" : XML_ErrorString(code)));
    }
    return std::move(elements_);
  }

 private:
  struct OpenElement {
    Element* element = nullptr;  // Null for one that is left out.
    std::vector<std::string> declared_prefixes;
  };

  // An exception may not cross Expat, so it waits until the parser has stopped.
  template <auto kMethod, typename... Arguments>
  static void handle(void* data, Arguments... arguments) {
    auto& reader = *static_cast<Reader*>(data);
    if (reader.failure_) return;
    try {
      (reader.*kMethod)(arguments...);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("{}:{}: {}", name_, XML_GetCurrentLineNumber(parser_.get()), cause));
  }

  std::string_view namespace_of(std::string_view prefix) const {
    const auto found = namespaces_.find(prefix);
    if (found != namespaces_.end() && !found->second.empty()) return found->second.back();
    if (prefix.empty() || prefix == "svg") return kSvgNamespace;
    return prefix == "xlink" ? kXlinkNamespace : "";
  }

  void open(const char* tag, const char** attributes) {
    if (open_.size() == limits::kDepth) {
      fail(fmt::format("elements are nested more than {} deep", limits::kDepth));
    }
    const bool is_root = open_.empty();
    Element* parent = is_root ? nullptr : open_.back().element;
    OpenElement& opened = open_.emplace_back();
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
      const QualifiedName name(pair[0]);
      if (name.prefix != "xmlns" && pair[0] != std::string_view("xmlns")) continue;
      const auto& prefix =
          opened.declared_prefixes.emplace_back(name.prefix.empty() ? "" : name.local);
      namespaces_[prefix].emplace_back(pair[1]);
    }

    const QualifiedName name(tag);
    const bool is_svg = namespace_of(name.prefix) == kSvgNamespace;
    if (is_root && name.local != "svg") fail(fmt::format("the root is <{:.60}>, not <svg>", tag));
    if (is_root && !is_svg) fail(fmt::format("the root's namespace is not {}", kSvgNamespace));
    if (is_svg && (is_root || parent != nullptr)) {
      opened.element = &add_element(name.local, parent);
      add_attributes(*opened.element, attributes);
    }
  }

  Element& add_element(std::string_view name, Element* parent) {
    if (elements_.size() == limits::kElements) {
      fail(fmt::format("there are more than {} elements", limits::kElements));
    }
    Element& element = elements_.emplace_back();
    element.name = name;
    element.line = XML_GetCurrentLineNumber(parser_.get());
    element.parent = parent;
    if (parent != nullptr) {
      if (!parent->children.empty()) element.previous_sibling = parent->children.back();
      parent->children.push_back(&element);
    }
    return element;
  }

  void add_attributes(Element& element, const char** attributes) const {
    const char* xlink_href = nullptr;
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
      const QualifiedName name(pair[0]);
      if (name.prefix.empty() || namespace_of(name.prefix) == kSvgNamespace) {
        element.attributes.push_back({std::string(name.local), pair[1]});
      } else if (name.local == "href" && namespace_of(name.prefix) == kXlinkNamespace) {
        xlink_href = pair[1];
      }
    }
    if (xlink_href != nullptr && !element.attribute("href")) {
      element.attributes.push_back({"href", xlink_href});
    }
  }

  void close(const char* /*tag*/) {
    for (const std::string& prefix : open_.back().declared_prefixes) namespaces_[prefix].pop_back();
    open_.pop_back();
  }

  void add_text(const char* text, int length) {
    Element* element = open_.back().element;
    if (element != nullptr && element->name == "style") element->text.append(text, length);
  }

  std::string_view name_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr),
                                                                       XML_ParserFree};
  std::exception_ptr failure_;
  std::deque<Element> elements_;
  std::vector<OpenElement> open_;
  std::map<std::string, std::vector<std::string>, std::less<>> namespaces_;  // Innermost last.
};

}  // namespace

std::optional<std::string_view> Element::attribute(std::string_view wanted) const {
  for (const Attribute& candidate : attributes) {
    if (candidate.name == wanted) return candidate.value;
  }
  return std::nullopt;
}

std::deque<Element> parse_xml(std::string_view text, std::string_view name) {
  return Reader(name).read(text);
}

}  // namespace trapeze::svg
