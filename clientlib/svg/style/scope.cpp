#include "scope.h"

#include "svg/parse/css.h"

#include <algorithm>

namespace trapeze::svg {
namespace {

// Whether one tag is the other, or narrows it as `en-GB` does `en`.
bool languages_agree(std::string_view a, std::string_view b) {
  if (a.size() < b.size()) std::swap(a, b);
  return !b.empty() && is_keyword(a.substr(0, b.size()), b) &&
         (a.size() == b.size() || a[b.size()] == '-');
}

}  // namespace

bool meets_conditions(const Element& element, const Document& document) {
  const auto extensions = element.attribute("requiredExtensions");
  if (extensions && trimmed(*extensions) != "http://www.w3.org/1999/xhtml") return false;
  auto offered = element.attribute("systemLanguage");
  if (!offered) return true;
  // A locale's name, such as `de_DE`, stands for its tag.
  std::string tags = document.options().language;
  std::ranges::replace(tags, '_', '-');
  do {
    const std::string_view tag = take_until(*offered, ",");
    std::string_view wanted = tags;
    do {
      if (languages_agree(tag, take_until(wanted, ","))) return true;
    } while (take(wanted, ","));
  } while (take(*offered, ","));
  return false;
}

}  // namespace trapeze::svg
