#include "cascade.h"

#include "conditions.h"
#include "css.h"
#include "encoding.h"
#include "html_defaults.h"
#include "keyframes.h"
#include "matcher.h"
#include "svg/limits/text.h"
#include "url.h"
#include "values.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <tuple>

namespace trapeze::svg {
namespace {

constexpr std::size_t kStepsPerDeclaration = 8;
constexpr std::size_t kStepsPerSelector = 256;
// Imports and rules inside one another.
constexpr int kDeepestRule = 16;
// A rule in no `@layer` is stronger than those in any.
constexpr int kNoLayer = std::numeric_limits<int>::max();

// An id or a class that an element must have to be selected; empty if there is none.
std::string_view key_of(const Selector& selector) {
  using enum Test::Attribute::Match;
  for (const Test& test : selector.compounds.back().tests) {
    const auto* it = std::get_if<Test::Attribute>(&test.condition);
    if (it == nullptr || it->ignores_case) continue;
    if (it->match == whole && it->name == "id") return it->value;
    if (it->match == word && it->name == "class") return it->value;
  }
  return {};
}

/// A selector without its `::before` or `::after`, if it ends in one.
std::optional<std::string_view> owner_of_content(std::string_view selector) {
  if (!selector.ends_with(":before") && !selector.ends_with(":after")) return {};
  return selector.substr(0, selector.find_last_not_of(':', selector.rfind(':')) + 1);
}

class Cascade {
 public:
  Cascade(File& file, Document& document)
      : file_(file),
        document_(document),
        matcher_(document),
        keyframes_(document),
        is_version_1_(file.elements.front().attribute("version").value_or("").starts_with("1.")) {}

  // It comes before any other sheet.
  void add_users_sheet(const Element& root) {
    add_sheet(root, document_.keep(document_.options().style_sheet), "");
    users_rules_ = rules_.size();
  }

  void add_style(Element& style) {
    const std::string_view type = style.attribute("type").value_or("");
    if (!type.empty() && !is_keyword(type, "text/css")) return;
    if (meets_media(style, style.attribute("media").value_or(""))) add_sheet(style, style.text, "");
  }

  // `base` leads from the element's file to the folder of the sheet that names `url`.
  void import(const Element& where, std::string_view url, const std::string& base = {}) {
    const std::string whole = under_base(url, base);
    document_.try_link(where, url, [&] {
      const std::string location = document_.locate(where, whole);
      if (!imported_.insert(location).second) return;
      Document::Linked linked = document_.load(where, location);
      add_sheet(where, document_.keep(decode_xml(std::move(linked.bytes), linked.name).text),
                linked.folder ? whole.substr(0, whole.rfind('/') + 1) : base);
    });
  }

  void apply(Element& element) {
    Block own;
    for (Attribute& attribute : element.attributes) {
      if (attribute.name != "style") continue;
      blank_comments(attribute.value);
      document_.charge_style(element, 0, std::ranges::count(attribute.value, ':') * 2);
      own = parse_block(attribute.value);
    }
    std::vector<const Rule*> rules = matching_rules(element);
    std::vector<Declaration>& all = element.declarations;
    if (element.is_foreign) all = html_defaults(element, document_);
    const auto add = [&](const std::vector<Declaration>& more) {
      document_.charge_style(element, 0, more.size() * kStepsPerDeclaration);
      all.insert(all.end(), more.begin(), more.end());
    };
    for (const Rule* rule : rules) add(rule->block->normal);
    all.insert(all.end(), own.normal.begin(), own.normal.end());
    const auto normal_count = std::ssize(all);
    // Among important declarations the first layer wins, and the user's win over all.
    std::ranges::stable_sort(rules, std::greater{}, &Rule::layer);
    for (const Rule* rule : rules) {
      if (!is_users(*rule)) add(rule->block->important);
    }
    all.insert(all.end(), own.important.begin(), own.important.end());
    for (const Rule* rule : rules) {
      if (is_users(*rule)) add(rule->block->important);
    }
    const std::vector<Declaration> held = keyframes_.held_by(element);
    all.insert(all.begin() + normal_count, held.begin(), held.end());
    if (!element.is_foreign && element.name != "foreignObject") drop_old_geometry(element);
  }

 private:
  struct Rule {
    Selector selector;
    const Block* block;
    std::size_t position;
    int layer;
  };

  /// Where some CSS stands.
  struct Place {
    const Element& element;
    const std::string& base;     ///< As for `import`.
    std::string_view selectors;  ///< Of the rule that it is inside; empty for none.
  };

  bool is_users(const Rule& rule) const { return rule.position < users_rules_; }

  // Geometry is no property in SVG 1.1, but a file with keyframes is written for browsers.
  void drop_old_geometry(Element& element) {
    if (!is_version_1_ || !keyframes_.empty()) return;
    std::erase_if(element.declarations, [&](const Declaration& it) {
      if (!element.takes_geometry(it.property)) return false;
      if (element.attribute(it.property) != it.value) {
        document_.warn(
            element, "geometry",
            fmt::format("{} in CSS is ignored, since the root's version is 1.x", it.property));
      }
      return true;
    });
  }

  bool meets_media(const Element& where, std::string_view queries) {
    do {
      const std::string_view query = take_until(queries, ",");
      const auto holds = meets_query(query);
      if (!holds) {
        document_.warn(where, "media",
                       fmt::format("the media query '{:.60}' is not supported", query));
      }
      if (holds == true) return true;
    } while (take(queries, ","));
    return false;
  }

  void add_sheet(const Element& where, std::string& text, const std::string& base) {
    document_.charge_style(where, text.size(), 0);
    blank_comments(text);
    add_statements({where, base}, text);
  }

  void add_statements(const Place& place, std::string_view text) {
    ++depth_;
    while (true) {
      if (!place.selectors.empty()) add_declarations(place, take_declarations(text));
      const auto statement = take_statement(text);
      if (!statement) break;
      if (depth_ > kDeepestRule) {
        document_.fail(place.element,
                       fmt::format("style rules are nested more than {} deep", kDeepestRule));
      }
      statement->head.starts_with('@') ? add_at_rule(place, *statement)
                                       : add_rule(place, *statement);
    }
    --depth_;
  }

  void add_at_rule(const Place& place, const Statement& statement) {
    const Element& where = place.element;
    std::string_view written = statement.head.substr(1);
    take(written, "-webkit-");
    // A rule for another engine stands beside a standard one.
    if (written.starts_with('-')) return;
    Scanner head(written);
    const std::string name = lowered(head.word());
    if (name == "media") {
      if (meets_media(where, head.rest())) add_statements(place, statement.body);
    } else if (name == "supports") {
      if (meets_support(head.rest())) add_statements(place, statement.body);
    } else if (name == "layer") {
      add_layer(place, head.rest(), statement.body);
    } else if (name == "import") {
      auto url = read_url(head);
      std::string_view rest = trimmed(head.rest());
      if (!url) url = take_string(rest);
      if (url && meets_media(where, rest)) import(where, *url, place.base);
    } else if (name == "keyframes") {
      keyframes_.add(where, head.rest(), statement.body);
    } else if (name == "font-face") {
      if (file_.font_rules.size() == limits::kFontFaces) {
        document_.fail(where,
                       fmt::format("there are more than {} @font-face rules", limits::kFontFaces));
      }
      file_.font_rules.push_back({&where, place.base, parse_block(statement.body).normal});
    } else if (name != "charset" && name != "namespace") {
      document_.warn_unsupported(where, '@' + name);
    }
  }

  // Layers rank by their first mention. One inside another counts as the outer one.
  void add_layer(const Place& place, std::string_view names, std::string_view body) {
    const int outer = layer_;
    do {
      const std::string_view name = take_until(names, ",");
      const int next = layer_count_++;
      if (outer == kNoLayer)
        layer_ = name.empty() ? next
                              : layers_.emplace(name.substr(0, name.find('.')), next).first->second;
    } while (take(names, ","));
    add_statements(place, body);
    layer_ = outer;
  }

  void add_rule(const Place& place, Statement statement) {
    std::string selectors;
    do {
      const std::string_view written = take_until(statement.head, ",");
      const std::string whole =
          place.selectors.empty() ? std::string(written) : unnested(written, place.selectors);
      if (read_selector(place, whole)) {
        selectors += (selectors.empty() ? "" : ",") + whole;
      } else {
        document_.warn(place.element, "selector",
                       fmt::format("the selector '{:.60}' is not supported", written));
      }
    } while (take(statement.head, ","));
    if (!selectors.empty()) add_statements({place.element, place.base, selectors}, statement.body);
  }

  void add_declarations(const Place& place, std::string_view text) {
    if (trimmed(text).empty()) return;
    const Block& block = blocks_.emplace_back(parse_block(text));
    std::string_view list = place.selectors;
    const auto add = [&](std::string_view written, const Block& declarations) {
      if (auto selector = read_selector(place, written)) {
        const Rule& rule =
            rules_.emplace_back(Rule{std::move(*selector), &declarations, rules_.size(), layer_});
        by_key_[key_of(rule.selector)].push_back(&rule);
      }
    };
    const auto content = std::ranges::find(block.normal, "content", &Declaration::property);
    do {
      const std::string_view written = take_until(list, ",");
      // Generated content is not drawn. Its element gets the declaration, and HTML warns of it.
      if (const auto owner = owner_of_content(written); owner && content != block.normal.end())
        add(*owner, blocks_.emplace_back(Block{{*content}}));
      add(written, block);
    } while (take(list, ","));
  }

  // A rule's selectors are read to check them, and again for its declarations.
  std::optional<Selector> read_selector(const Place& place, std::string_view text) {
    document_.charge_style(place.element, 0,
                           (kStepsPerSelector + text.size() * kStepsPerDeclaration) / 2);
    return parse_selector(text);
  }

  // The weakest first.
  std::vector<const Rule*> matching_rules(const Element& element) {
    std::vector<const Rule*> found;
    const auto try_key = [&](std::string_view key) {
      const auto rules = by_key_.find(key);
      if (rules == by_key_.end()) return;
      for (const Rule* rule : rules->second) {
        if (!matcher_.matches(element, rule->selector.compounds)) continue;
        document_.charge_style(element, 0, kStepsPerDeclaration);
        found.push_back(rule);
      }
    };
    try_key("");
    if (const auto id = element.attribute("id")) try_key(*id);
    for (auto classes = element.attribute("class").value_or(""); !classes.empty();) {
      try_key(take_word(classes));
    }
    std::ranges::sort(found, {}, [this](const Rule* rule) {
      return std::tuple(!is_users(*rule), rule->layer, rule->selector.specificity, rule->position);
    });
    return found;
  }

  File& file_;
  Document& document_;
  Matcher matcher_;
  Keyframes keyframes_;
  bool is_version_1_;
  std::deque<Block> blocks_;
  std::deque<Rule> rules_;
  // Editors write a class for each shape, so trying every rule on every element is quadratic.
  std::unordered_map<std::string_view, std::vector<const Rule*>> by_key_;
  std::unordered_set<std::string> imported_;
  std::size_t users_rules_ = 0;
  std::unordered_map<std::string_view, int> layers_;
  int layer_count_ = 0;
  int layer_ = kNoLayer;
  int depth_ = 0;
};

}  // namespace

void cascade(File& file, Document& document) {
  Cascade rules(file, document);
  if (!file.is_image) rules.add_users_sheet(file.elements.front());
  for (const std::string& url : file.style_sheets) rules.import(file.elements.front(), url);
  for (Element& element : file.elements) {
    if (element.name == "style") rules.add_style(element);
  }
  for (Element& element : file.elements) rules.apply(element);
}

}  // namespace trapeze::svg
