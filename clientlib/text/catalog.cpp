#include "catalog.h"

#include "matching.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>

namespace trapeze::text {
namespace {

constexpr std::size_t kChainsKept = 256;
constexpr std::array kGenericFamilies{"serif",   "sans-serif", "sans", "monospace", "mono",
                                      "cursive", "fantasy",    "math", "system-ui", "emoji"};

const FcChar8* fc_string(const char* text) {
  return reinterpret_cast<const FcChar8*>(text);
}

bool same_name(const std::string& a, const std::string& b) {
  return FcStrCmpIgnoreCase(fc_string(a.c_str()), fc_string(b.c_str())) == 0;
}

bool is_generic(const std::string& family) {
  return std::ranges::any_of(kGenericFamilies,
                             [&](const char* generic) { return same_name(family, generic); });
}

std::vector<std::string> split_families(std::string_view list) {
  constexpr std::string_view kPadding = " \t\r\n\"'";
  std::vector<std::string> families;
  while (!list.empty()) {
    const std::string_view name = list.substr(0, list.find(','));
    list.remove_prefix(std::min(name.size() + 1, list.size()));
    const std::size_t first = name.find_first_not_of(kPadding);
    if (first == name.npos) continue;
    families.emplace_back(name.substr(first, name.find_last_not_of(kPadding) + 1 - first));
  }
  return families;
}

// Fontconfig ranks every font for any query. A font belongs to the family only if it has a name
// that the query binds strongly: the family's own, or that of a substitute with the same metrics.
bool belongs(const FcPattern* listing, const FcPattern* query) {
  FcValue wanted;
  FcValueBinding binding{};
  for (int i = 0; FcPatternGetWithBinding(query, FC_FAMILY, i, &wanted, &binding) == FcResultMatch;
       ++i) {
    if (binding == FcValueBindingWeak || wanted.type != FcTypeString) continue;
    FcChar8* name = nullptr;
    for (int j = 0; FcPatternGetString(listing, FC_FAMILY, j, &name) == FcResultMatch; ++j) {
      if (FcStrCmpIgnoreCase(name, wanted.u.s) == 0) return true;
    }
  }
  return false;
}

// Sorted, so that a tie between fonts ends the same way on every file system.
std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder) try {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (std::error_code broken; entry.is_regular_file(broken)) files.push_back(absolute(entry));
  }
  std::ranges::sort(files);
  return files;
} catch (const std::filesystem::filesystem_error& error) {
  throw Error(ErrorKind::file, fmt::format("cannot read the font folder {}: {}", folder.string(),
                                           error.code().message()));
}

const FcChar8* family_of(const FcPattern* listing) {
  FcChar8* name = nullptr;
  FcPatternGetString(listing, FC_FAMILY, 0, &name);
  return name != nullptr ? name : fc_string("");
}

// The faces of a declared family that suit a style best. Each may serve other characters.
Candidates declared_faces(const Candidates& declared, const std::string& name,
                          const FontStyle& style) {
  Candidates family;
  std::copy_if(declared.rbegin(), declared.rend(), std::back_inserter(family),
               [&](const auto& face) { return same_name(face->declaration()->family, name); });
  family.resize(order_by_style(family, style));
  return family;
}

}  // namespace

Catalog::Catalog(const Catalog& other, std::vector<FontFace> more)
    : installed_(other.installed_), declared_(other.declared_) {
  for (FontFace& face : more)
    declared_.push_back(std::make_shared<const Candidate>(std::move(face)));
}

std::shared_ptr<const FaceChain> Catalog::chain(std::string_view families, const FontStyle& style) {
  const std::lock_guard lock(mutex_);
  std::pair key{std::string(families), style};
  if (const auto found = chains_.find(key); found != chains_.end()) return found->second;
  if (chains_.size() == kChainsKept) chains_.clear();
  auto made =
      std::make_shared<const FaceChain>(installed_->rank(families, style, declared_), style);
  chains_.emplace(std::move(key), made);
  return made;
}

void InstalledFonts::load() {
  decltype(config_) config(sources_.system ? FcInitLoadConfigAndFonts() : FcConfigCreate());
  if (!config) throw Error(ErrorKind::file, "cannot load Fontconfig's configuration");
  for (const std::filesystem::path& folder : sources_.folders) {
    // File by file, since Fontconfig would write a cache for a folder. What is no font adds
    // nothing.
    for (const std::filesystem::path& file : files_under(folder)) {
      FcConfigAppFontAddFile(config.get(), fc_string(file.c_str()));
    }
  }
  config_ = std::move(config);
}

Candidates InstalledFonts::rank(std::string_view families, const FontStyle& style,
                                const Candidates& declared) {
  const std::lock_guard lock(mutex_);
  if (!config_) load();
  std::vector<std::string> names = split_families(families);
  names.emplace_back("default");
  Candidates ranked;
  for (std::string& name : names) {
    if (const Candidates faces = declared_faces(declared, name, style); !faces.empty()) {
      ranked.insert(ranked.end(), faces.begin(), faces.end());
      continue;
    }
    // The system knows what kind of font a missing Courier New is.
    const bool is_last_hope = sources_.system && ranked.empty() && &name == &names.back() &&
                              !sources_.aliases.contains(name);
    name = resolve_alias(name);
    const Pattern wanted =
        query(is_last_hope ? std::span(names).first(names.size() - 1) : std::span(&name, 1), style);
    const bool system_decides = is_last_hope || (sources_.system && is_generic(name));
    std::vector<FcPattern*> listings = sort(wanted);
    if (!system_decides) {
      listings.erase(
          std::ranges::find_if_not(
              listings, [&](const FcPattern* listing) { return belongs(listing, wanted.get()); }),
          listings.end());
    }
    if (auto best = best_of(std::move(listings), style)) ranked.push_back(std::move(best));
  }
  // Emoji fonts have digits and spaces too, which plain text should not fall back on.
  const std::vector<FcPattern*> fallbacks = sort(query(names, style));
  for (const bool color : {false, true}) {
    for (FcPattern* listing : fallbacks) {
      if (candidate(listing)->has_color() == color) ranked.push_back(candidate(listing));
    }
  }
  return ranked;
}

// The first that is usable, once the family of the first listing is at the front and in order.
std::shared_ptr<const Candidate> InstalledFonts::best_of(std::vector<FcPattern*> listings,
                                                         const FontStyle& style) {
  if (listings.empty()) return nullptr;
  const FcChar8* family = family_of(listings.front());
  const auto others = std::stable_partition(listings.begin(), listings.end(), [&](FcPattern* it) {
    return FcStrCmpIgnoreCase(family_of(it), family) == 0;
  });
  Candidates all;
  for (FcPattern* listing : listings) all.push_back(candidate(listing));
  order_by_style(std::span(all).first(others - listings.begin()), style);
  const auto usable =
      std::ranges::find_if(all, [](const auto& it) { return it->open() != nullptr; });
  return usable != all.end() ? *usable : nullptr;
}

std::string InstalledFonts::resolve_alias(const std::string& family) const {
  for (const auto& [alias, meaning] : sources_.aliases) {
    if (same_name(alias, family)) return meaning;
  }
  return family == "default" ? "sans-serif" : family;
}

InstalledFonts::Pattern InstalledFonts::query(std::span<const std::string> families,
                                              const FontStyle& style) const {
  constexpr std::array kSlants{FC_SLANT_ROMAN, FC_SLANT_ITALIC, FC_SLANT_OBLIQUE};
  Pattern pattern(allocated(FcPatternCreate()));
  for (const std::string& family : families) {
    FcPatternAddString(pattern.get(), FC_FAMILY, fc_string(family.c_str()));
  }
  FcPatternAddDouble(pattern.get(), FC_WEIGHT, FcWeightFromOpenTypeDouble(style.weight));
  FcPatternAddInteger(pattern.get(), FC_SLANT, kSlants.at(static_cast<std::size_t>(style.slant)));
  FcPatternAddInteger(pattern.get(), FC_WIDTH, style.stretch);
  FcConfigSubstitute(config_.get(), pattern.get(), FcMatchPattern);
  FcDefaultSubstitute(pattern.get());
  // Substitution adds the locale's language, which would make the pixels depend on it.
  FcPatternDel(pattern.get(), FC_LANG);
  return pattern;
}

std::vector<FcPattern*> InstalledFonts::sort(const Pattern& query) const {
  FcResult result{};
  const Owned<FcFontSet, FcFontSetDestroy> sorted(
      FcFontSort(config_.get(), query.get(), /*trim=*/FcFalse, nullptr, &result));
  if (!sorted) return {};
  std::vector<FcPattern*> listings(sorted->fonts, sorted->fonts + sorted->nfont);
  std::erase_if(listings, std::not_fn(Candidate::is_supported));
  return listings;
}

const std::shared_ptr<const Candidate>& InstalledFonts::candidate(FcPattern* listing) {
  std::shared_ptr<const Candidate>& known = candidates_[listing];
  if (!known) known = std::make_shared<const Candidate>(listing);
  return known;
}

}  // namespace trapeze::text
