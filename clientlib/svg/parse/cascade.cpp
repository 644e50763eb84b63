#include "cascade.h"

#include "css.h"
#include "encoding.h"
#include "matcher.h"
#include "values.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace trapeze::svg {
namespace {

constexpr std::size_t kStepsPerDeclaration = 8;
constexpr std::size_t kStepsPerSelector = 256;
// Imports and media rules inside one another.
constexpr int kDeepestRule = 16;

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

// Whether a query holds on a screen with a light theme. Nothing if that does not settle it.
std::optional<bool> meets_query(std::string query) {
  std::erase_if(query, [](char c) { return kSpaces.find(c) != kSpaces.npos; });
  std::string_view rest = query;
  const bool is_negated = take(rest, "not");
  take(rest, "only");
  if (take(rest, "print") || rest.find(":dark)") != rest.npos) return is_negated;
  take(rest, "screen") || take(rest, "all");
  take(rest, "and");
  take(rest, "(prefers-color-scheme:light)");
  return rest.empty() ? std::optional(!is_negated) : std::nullopt;
}

class Cascade {
 public:
  explicit Cascade(Document& document) : document_(document), matcher_(document) {}

  void add_style(Element& style) {
    const std::string_view type = style.attribute("type").value_or("");
    if (!type.empty() && !is_keyword(type, "text/css")) return;
    if (meets_media(style, style.attribute("media").value_or(""))) add_sheet(style, style.text, "");
  }

  // `base` leads from the element's file to the folder of the sheet that names `url`.
  void import(const Element& where, std::string_view url, const std::string& base = {}) {
    const bool is_relative = !url.starts_with('/') && url.find(':') == url.npos;
    const std::string whole = (is_relative ? base : "") + std::string(url);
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
    const std::vector<const Rule*> rules = matching_rules(element);
    for (const auto weight : {&Block::normal, &Block::important}) {
      auto& all = element.declarations;
      for (const Rule* rule : rules) {
        const std::vector<Declaration>& more = rule->block->*weight;
        document_.charge_style(element, 0, more.size() * kStepsPerDeclaration);
        all.insert(all.end(), more.begin(), more.end());
      }
      all.insert(all.end(), (own.*weight).begin(), (own.*weight).end());
    }
  }

 private:
  struct Rule {
    Selector selector;
    const Block* block;
    std::size_t position;
  };

  bool meets_media(const Element& where, std::string_view queries) {
    do {
      const std::string_view query = take_until(queries, ",");
      const auto holds = meets_query(lowered(query));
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
    add_statements(where, text, base);
  }

  void add_statements(const Element& where, std::string_view text, const std::string& base) {
    if (++depth_ > kDeepestRule) {
      document_.fail(where, fmt::format("style rules are nested more than {} deep", kDeepestRule));
    }
    while (const auto statement = take_statement(text)) {
      statement->head.starts_with('@') ? add_at_rule(where, *statement, base)
                                       : add_rule(where, *statement);
    }
    --depth_;
  }

  void add_at_rule(const Element& where, const Statement& statement, const std::string& base) {
    Scanner head(statement.head.substr(1));
    const std::string name = lowered(head.word());
    if (name == "media") {
      if (meets_media(where, head.rest())) add_statements(where, statement.body, base);
    } else if (name == "import") {
      auto url = read_url(head);
      std::string_view rest = trimmed(head.rest());
      if (!url) url = take_string(rest);
      if (url && meets_media(where, rest)) import(where, *url, base);
    } else if (name != "charset" && name != "namespace") {
      document_.warn_unsupported(where, '@' + name);
    }
  }

  void add_rule(const Element& where, Statement statement) {
    const Block& block = blocks_.emplace_back(parse_block(statement.body));
    do {
      const std::string_view written = take_until(statement.head, ",");
      document_.charge_style(where, 0, kStepsPerSelector + written.size() * kStepsPerDeclaration);
      if (auto selector = parse_selector(written)) {
        const Rule& rule = rules_.emplace_back(Rule{std::move(*selector), &block, rules_.size()});
        by_key_[key_of(rule.selector)].push_back(&rule);
      } else {
        document_.warn(where, "selector",
                       fmt::format("the selector '{:.60}' is not supported", written));
      }
    } while (take(statement.head, ","));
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
    std::ranges::sort(found, {}, [](const Rule* rule) {
      return std::tuple(rule->selector.specificity, rule->position);
    });
    return found;
  }

  Document& document_;
  Matcher matcher_;
  std::deque<Block> blocks_;
  std::deque<Rule> rules_;
  // Editors write a class for each shape, so trying every rule on every element is quadratic.
  std::unordered_map<std::string_view, std::vector<const Rule*>> by_key_;
  std::unordered_set<std::string> imported_;
  int depth_ = 0;
};

}  // namespace

void cascade(File& file, Document& document) {
  Cascade rules(document);
  for (const std::string& url : file.style_sheets) rules.import(file.elements.front(), url);
  for (Element& element : file.elements) {
    if (element.name == "style") rules.add_style(element);
  }
  for (Element& element : file.elements) rules.apply(element);
}

}  // namespace trapeze::svg
