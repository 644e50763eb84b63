#pragma once

#include "scanner.h"
#include "storage.h"
#include "xml.h"

#include <trapeze/svg.h>

#include <functional>
#include <map>
#include <memory>
#include <unordered_set>

namespace trapeze::svg {

struct Style;

/// What drawing some elements takes, as the limits count it.
struct Cost {
  double bytes = 0;  ///< Of markup.
  double dashes = 0;

  friend Cost operator-(Cost a, Cost b) { return {a.bytes - b.bytes, a.dashes - b.dashes}; }
};

/// A drawing while it is resolved: its files, what is wrong with them, and what they may cost.
class Document {
 public:
  /// The bytes of a file that an element links to.
  struct Linked {
    std::string name;
    std::optional<std::filesystem::path> folder;
    std::string bytes;
  };

  /// Marks an element as being resolved, for as long as it lives.
  class Visit {
   public:
    Visit(Document& document, const Element& element);
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    ~Visit() { trail_.pop_back(); }

   private:
    std::vector<const Element*>& trail_;
  };

  Document(Linked main, Storage storage, const SvgOptions& options);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  const SvgOptions& options() const { return options_; }
  const Element& root() const { return files_.front().elements.front(); }

  /// The element that `from` refers to by `url`, in this file or another. Null, with a warning, if
  /// there is none.
  const Element* follow(const Element& from, std::string_view url);
  /// Whether a `Visit` of `element` is under way, so that to follow a reference to it would loop.
  bool is_visiting(const Element* element) const;
  /// An element and those that it takes attributes from by `href`, for as long as they are `alike`.
  std::vector<const Element*> templates_of(const Element& element,
                                           bool (*alike)(const Element& other));

  /// What `url` means in the file of `from`: the same for all links to one file, and `url` itself
  /// if that holds the data. Throws an `Error` if it may not be read.
  std::string locate(const Element& from, std::string_view url) const;
  /// Reads what `locate` gave.
  Linked load(const Element& from, const std::string& location);
  /// Parses an SVG file, and returns its root. As an image, it may not link to other files.
  const Element& add_file(Linked linked, bool is_image);
  /// Calls `read`. If that fails, short of a limit, warns that the link `url` is left out.
  void try_link(const Element& from, std::string_view url, const std::function<void()>& read);

  /// An attribute's value. Nothing if it is absent or, with a warning, if `read` rejects it.
  template <typename Read>
  auto get(const Element& element, std::string_view name, const Read& read) {
    const auto text = element.value_of(name);
    const bool is_given = text && trimmed(*text) != "auto";
    auto value = is_given ? read_all(*text, read) : std::nullopt;
    if (is_given && !value) warn_invalid(element, {name, *text});
    return value;
  }

  /// The same, from the first of `templates` that has a value.
  template <typename Read>
  auto get(std::span<const Element* const> templates, std::string_view name, const Read& read) {
    auto value = get(*templates.front(), name, read);
    for (std::size_t i = 1; !value && i < templates.size(); ++i)
      value = get(*templates[i], name, read);
    return value;
  }

  /// The drawing's size in pixels, once that is known.
  Point page() const { return page_; }
  void set_page(Point size) { page_ = size; }
  /// A place to keep the style that an element has where it stands.
  std::shared_ptr<const Style>& known_style(const Element& element) { return styles_[&element]; }

  /// Text that lives as long as the document.
  std::string& keep(std::string text) { return kept_.emplace_back(std::move(text)); }

  /// Records a warning, unless there is one about `topic` already.
  void warn(const Element& where, std::string_view topic, std::string_view message);
  void warn_unsupported(const Element& where, std::string_view feature);
  void warn_invalid(const Element& where, const Declaration& declaration);
  void warn_unread(const Element& from, std::string_view url, std::string_view cause);
  void warn_cycle(const Element& where);
  std::vector<std::string> take_warnings() { return std::move(warnings_); }

  /// Throws an `Error` that names the file and the line.
  [[noreturn]] void fail(const Element& where, std::string_view message,
                         ErrorKind kind = ErrorKind::quota) const;

  /// Accounts for one more use of `element`, and of `extra_bytes` that it inherits. Throws once
  /// references have copied too much.
  void charge(const Element& element, std::size_t extra_bytes = 0);
  /// The same for any cost.
  void charge(const Element& where, const Cost& cost);
  const Cost& spent() const { return spent_; }
  /// The same for the size of style sheets, and the steps to apply them.
  void charge_style(const Element& where, std::size_t bytes, std::size_t steps);

 private:
  void warn(const File& file, std::size_t line, std::string_view topic, std::string_view message);
  const File* linked_file(const Element& from, std::string_view url);

  const SvgOptions& options_;
  Storage storage_;
  XmlTotals totals_;
  std::deque<File> files_;
  std::map<std::string, const File*> by_location_;  ///< Null for one that cannot be read.
  std::vector<const Element*> trail_;  ///< The elements being resolved, the root first.
  Point page_{100, 100};
  std::unordered_map<const Element*, std::shared_ptr<const Style>> styles_;
  std::deque<std::string> kept_;
  std::unordered_set<std::string> warned_topics_;
  std::vector<std::string> warnings_;
  Cost spent_;
  std::size_t original_bytes_ = 0;  ///< The part of that which is no copy.
  std::size_t attribute_bytes_ = 0;
  std::size_t style_bytes_ = 0;
  std::size_t style_steps_ = 0;
};

}  // namespace trapeze::svg
