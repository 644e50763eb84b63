#include "scope.h"

namespace trapeze::svg {

// The language is always English, so that a drawing does not depend on who draws it.
bool meets_conditions(const Element& element) {
  if (element.attribute("requiredExtensions")) return false;
  const auto languages = element.attribute("systemLanguage");
  if (!languages) return true;
  Scanner scanner(*languages);
  do {
    const std::string tag = lowered(scanner.word());
    if (tag == "en" || tag.starts_with("en-")) return true;
    scanner.number();  // Of a region, as in es-419.
  } while (scanner.take(','));
  return false;
}

}  // namespace trapeze::svg
