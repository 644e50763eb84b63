#include "xml.h"

#include "encoding.h"
#include "scanner.h"
#include "svg/limits/document.h"

#include <fmt/core.h>
#include <values/owned.h>

// Debian's Expat is built with it, and it declares the limits on entities.
#define XML_DTD
#include <expat.h>

#include <algorithm>
#include <array>
#include <exception>
#include <map>
#include <memory>
#include <new>

namespace trapeze::svg {
namespace {

#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
constexpr auto& line_of = XML_GetCurrentLineNumber64;
constexpr auto& column_of = XML_GetCurrentColumnNumber64;
#else
constexpr auto& line_of = XML_GetCurrentLineNumber;
constexpr auto& column_of = XML_GetCurrentColumnNumber;
#endif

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

// The value of `name="..."` in a processing instruction; empty if it has none.
std::string_view pseudo_attribute(std::string_view data, std::string_view name) {
  const std::size_t open = data.find_first_of("'\"", data.find(name));
  if (open == data.npos) return {};
  const std::string_view rest = data.substr(open + 1);
  return rest.substr(0, rest.find(data[open]));
}

// Of all that looks like an attribute, in comments too.
std::size_t count_attributes(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = 1; at < text.size(); ++at) {
    count += text[at - 1] == '=' && (text[at] == '"' || text[at] == '\'') ? 1 : 0;
  }
  return count;
}

// Namespaces are resolved here and not by Expat, which refuses the many files that use a prefix
// without declaring it. Expat itself opens no file, and it bounds the expansion of entities.
class Reader {
 public:
  Reader(File& file, XmlTotals& totals)
      : file_(file), totals_(totals), parser_(XML_ParserCreate("UTF-8")) {
    XML_Parser parser = parser_.get();
    if (parser == nullptr) throw std::bad_alloc();
    XML_SetUserData(parser, this);
    XML_SetElementHandler(parser, handle<&Reader::open>, handle<&Reader::close>);
    XML_SetCharacterDataHandler(parser, handle<&Reader::add_text>);
    XML_SetProcessingInstructionHandler(parser, handle<&Reader::add_instruction>);
    XML_SetSkippedEntityHandler(parser, handle<&Reader::skip_entity>);
    XML_SetExternalEntityRefHandler(parser, skip_external_entity);
    XML_SetBillionLaughsAttackProtectionActivationThreshold(parser, limits::kEntityBytes);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, limits::kEntityFactor);
  }

  std::vector<XmlWarning> read(std::string_view text) {
    // XML allows no blank line before its declaration, nor the padding that old tools leave.
    const std::string_view blank = text.substr(0, text.find_first_not_of(kSpaces));
    skipped_lines_ = std::ranges::count(blank, '\n');
    text.remove_prefix(blank.size());
    while (text.ends_with('\0') || text.ends_with('\x1A')) text.remove_suffix(1);
    if (text.empty())
      throw Error(ErrorKind::file, fmt::format("{}: the file is empty", file_.name));

    // Counting is far quicker than parsing, and only entities can add to this.
    check_attributes(totals_.attributes + count_attributes(text));
    const auto status = XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), 1);
    if (failure_) std::rethrow_exception(failure_);
    if (status == XML_STATUS_OK) return std::move(warnings_);
    const XML_Error code = XML_GetErrorCode(parser_.get());
    if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH) {
      fail<Refusal>(fmt::format("entities expand to more than {} MiB and {} times the file",
                                limits::kEntityBytes >> 20, limits::kEntityFactor));
    }
    const bool cut_short = code == XML_ERROR_NO_ELEMENTS && !open_.empty();
    fail(fmt::format("broken XML at column {}: {}", column_of(parser_.get()) + 1,
                     cut_short ? "the file ends inside an element" : XML_ErrorString(code)));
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

  std::size_t line() const { return skipped_lines_ + line_of(parser_.get()); }

  template <typename Kind = Error>
  [[noreturn]] void fail(std::string_view cause) const {
    throw Kind(std::is_same_v<Kind, Refusal> ? ErrorKind::quota : ErrorKind::file,
               fmt::format("{}:{}: {}", file_.name, line(), cause));
  }

  void check_attributes(std::size_t count) const {
    if (count <= limits::kAttributes) return;
    fail<Refusal>(fmt::format("there are more than {} attributes", limits::kAttributes));
  }

  void warn(std::string message) {
    if (warnings_.size() < limits::kWarnings) warnings_.push_back({line(), std::move(message)});
  }

  void skip_entity(const char* name, int is_parameter) {
    if (is_parameter == 0)
      warn(fmt::format("the entity &{:.60}; is not declared in the file", name));
  }

  static int skip_external_entity(XML_Parser parser, const char* /*context*/, const char* /*base*/,
                                  const char* /*system_id*/, const char* /*public_id*/) {
    handle<&Reader::warn>(XML_GetUserData(parser), "external entities are not read");
    return XML_STATUS_OK;
  }

  void add_instruction(const char* target, const char* data) {
    if (target != std::string_view("xml-stylesheet")) return;
    const std::string_view type = pseudo_attribute(data, "type=");
    if (pseudo_attribute(data, "alternate=") != "yes" && (type.empty() || type == "text/css")) {
      if (file_.style_sheets.size() == limits::kLinkedFiles) return;
      file_.style_sheets.emplace_back(pseudo_attribute(data, "href="));
    }
  }

  std::string_view namespace_of(std::string_view prefix) const {
    const auto found = namespaces_.find(prefix);
    if (found != namespaces_.end() && !found->second.empty() && !found->second.back().empty()) {
      return found->second.back();
    }
    if (prefix.empty() || prefix == "svg") return kSvgNamespace;
    return prefix == "xlink" ? kXlinkNamespace : "";
  }

  bool is_svg(std::string_view prefix) const {
    const std::string_view space = namespace_of(prefix);
    return space == kSvgNamespace || space == svg_namespace_;
  }

  void open(const char* tag, const char** attributes) {
    if (open_.size() == limits::kDepth) {
      fail<Refusal>(fmt::format("elements are nested more than {} deep", limits::kDepth));
    }
    const bool is_root = open_.empty();
    Element* parent = is_root ? nullptr : open_.back().element;
    OpenElement& opened = open_.emplace_back();
    std::size_t count = 0;
    while (attributes[2 * count] != nullptr) ++count;
    check_attributes(totals_.attributes += count);
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
      const QualifiedName name(pair[0]);
      if (name.prefix != "xmlns" && pair[0] != std::string_view("xmlns")) continue;
      const auto& prefix =
          opened.declared_prefixes.emplace_back(name.prefix.empty() ? "" : name.local);
      namespaces_[prefix].emplace_back(pair[1]);
    }

    const QualifiedName name(tag);
    if (is_root && name.local != "svg") fail(fmt::format("the root is <{:.60}>, not <svg>", tag));
    if (is_root) svg_namespace_ = namespace_of(name.prefix);
    if (is_root && svg_namespace_ != kSvgNamespace) {
      warn(fmt::format("the root's namespace should be {}", kSvgNamespace));
    }
    const bool is_foreign =
        parent != nullptr && (parent->is_foreign || parent->name == "foreignObject");
    if (is_root || is_foreign || (parent != nullptr && is_svg(name.prefix))) {
      opened.element = &add_element(name.local, parent);
      opened.element->is_foreign = is_foreign;
      opened.text = &opened.element->text;
      if (!is_root) open_[open_.size() - 2].text = &opened.element->tail;
      opened.element->attributes.reserve(count);
      add_attributes(*opened.element, attributes);
    }
  }

  Element& add_element(std::string_view name, Element* parent) {
    if (++totals_.elements > limits::kElements) {
      fail<Refusal>(fmt::format("there are more than {} elements", limits::kElements));
    }
    Element& element = file_.elements.emplace_back();
    element.name = name;
    element.file = &file_;
    element.line = line();
    element.parent = parent;
    if (parent != nullptr) {
      element.index = parent->children.size();
      parent->children.push_back(&element);
    }
    return element;
  }

  void add_attributes(Element& element, const char** attributes) const {
    const char* xlink_href = nullptr;
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
      const QualifiedName name(pair[0]);
      if (name.prefix.empty() || is_svg(name.prefix)) {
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

  File& file_;
  XmlTotals& totals_;
  Owned<XML_ParserStruct, XML_ParserFree> parser_;
  std::exception_ptr failure_;
  std::size_t skipped_lines_ = 0;
  std::vector<XmlWarning> warnings_;
  std::string svg_namespace_;  // That of the root. Drafts of SVG had others.
  std::vector<OpenElement> open_;
  std::map<std::string, std::vector<std::string>, std::less<>> namespaces_;  // Innermost last.
};

}  // namespace

std::optional<std::string_view> Element::attribute(std::string_view wanted) const {
  for (const auto& [property, value] : frozen) {
    if (property == wanted) return value;
  }
  for (const Attribute& candidate : attributes) {
    if (candidate.name == wanted) return candidate.value;
  }
  return std::nullopt;
}

bool Element::takes_geometry(std::string_view property) const {
  constexpr auto kGeometry =
      std::to_array<std::string_view>({"cx", "cy", "r", "rx", "ry", "x", "y", "width", "height"});
  return std::ranges::find(kGeometry, property) != kGeometry.end() &&
         (name == "rect" || name == "circle" || name == "ellipse" || name == "image" ||
          name == "foreignObject");
}

std::optional<std::string_view> Element::value_of(std::string_view wanted) const {
  const bool is_styled = !declarations.empty() && takes_geometry(wanted) &&
                         std::ranges::find(frozen, wanted, &Declaration::property) == frozen.end();
  for (auto it = declarations.rbegin(); is_styled && it != declarations.rend(); ++it) {
    if (it->property == wanted) return it->value;
  }
  return attribute(wanted);
}

std::vector<XmlWarning> parse_xml(std::string bytes, File& file, XmlTotals& totals) {
  const Decoded decoded = decode_xml(std::move(bytes), file.name);
  std::vector<XmlWarning> warnings = Reader(file, totals).read(decoded.text);
  if (decoded.guessed_at != 0) {
    warnings.push_back(
        {decoded.guessed_at,
         "the text is not UTF-8, so it is read as Windows-1252; declare its encoding"});
  }
  return warnings;
}

}  // namespace trapeze::svg
