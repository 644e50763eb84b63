#include "xml.h"

#include "budget.h"

#include <trapeze/error.h>

#include <expat.h>
#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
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

// Expat knows UTF-8, UTF-16 and Latin-1. A document in anything else is converted and read again.
struct ForeignEncoding {
  std::string name;
};

std::string to_utf8(std::string_view text, const std::string& encoding, std::string_view name) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    throw Error(fmt::format("{}:1: unknown encoding '{:.60}'", name, encoding));
  }
  const std::unique_ptr<void, decltype(&iconv_close)> converter(handle, iconv_close);

  std::string result;
  char* in = const_cast<char*>(text.data());
  for (std::size_t in_left = text.size(); in_left > 0;) {
    std::array<char, 4096> buffer{};
    char* out = buffer.data();
    std::size_t room = buffer.size();
    iconv(converter.get(), &in, &in_left, &out, &room);
    const bool is_stuck = in_left > 0 && errno != E2BIG;
    result.append(buffer.data(), out);
    if (is_stuck) {
      throw Error(fmt::format("{}:{}: the text is not valid {}", name,
                              std::ranges::count(result, '\n') + 1, encoding));
    }
  }
  return result;
}

// Namespaces are resolved here and not by Expat, which refuses the many files that use a prefix
// without declaring it. Expat reads no external entity unless given a handler, and it bounds the
// expansion of internal ones.
class Reader {
 public:
  // An `encoding` overrides the one that the document declares.
  explicit Reader(std::string_view name, const char* encoding = nullptr)
      : name_(name), parser_(XML_ParserCreate(encoding), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), handle<&Reader::open>, handle<&Reader::close>);
    XML_SetCharacterDataHandler(parser_.get(), handle<&Reader::add_text>);
    XML_SetUnknownEncodingHandler(parser_.get(), on_encoding, this);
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
    Element* element = nullptr;   // Null for one that is left out.
    std::string* text = nullptr;  // Where its characters go now.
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

  static int on_encoding(void* data, const char* encoding, XML_Encoding* /*table*/) {
    static_cast<Reader*>(data)->failure_ = std::make_exception_ptr(ForeignEncoding{encoding});
    return XML_STATUS_ERROR;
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
      opened.text = &opened.element->text;
      if (!is_root) open_[open_.size() - 2].text = &opened.element->tail;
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
      } else if (name.prefix == "xml") {
        element.attributes.push_back({pair[0], pair[1]});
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
    if (std::string* characters = open_.back().text) characters->append(text, length);
  }

  std::string_view name_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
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
  try {
    return Reader(name).read(text);
  } catch (const ForeignEncoding& encoding) {
    return Reader(name, "UTF-8").read(to_utf8(text, encoding.name, name));
  }
}

}  // namespace trapeze::svg
