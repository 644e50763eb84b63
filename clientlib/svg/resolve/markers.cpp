#include "markers.h"

#include "marker_sites.h"
#include "svg/parse/path_data.h"
#include "svg/style/shapes.h"

namespace trapeze::svg {
namespace {

// Copies share their content, so they cost this much less than those of `use`.
constexpr double kSharing = 16;

struct Orientation {
  enum class Kind : std::uint8_t { fixed, along, outward };

  Kind kind = Kind::fixed;
  double degrees = 0;

  double at(const MarkerSite& site, bool is_start) const {
    if (kind == Kind::fixed) return degrees;
    return site.heading + (kind == Kind::outward && is_start ? 180 : 0);
  }
};

Orientation orientation_of(const Element& marker, Document& document) {
  const std::string_view text = trimmed(marker.attribute("orient").value_or(""));
  if (text == "auto") return {Orientation::Kind::along};
  if (text == "auto-start-reverse") return {Orientation::Kind::outward};
  return {Orientation::Kind::fixed, document.get(marker, "orient", read_angle).value_or(0)};
}

std::optional<Length> read_anchor(Scanner& scanner) {
  const auto named = read_keyword<double>(
      scanner, {{"left", 0}, {"top", 0}, {"center", 50}, {"right", 100}, {"bottom", 100}});
  return named ? Length::percent(*named) : read_length(scanner);
}

std::optional<bool> read_scales_with_pen(Scanner& scanner) {
  return read_keyword<bool>(scanner, {{"strokeWidth", true}, {"userSpaceOnUse", false}});
}

// A `marker` element, as one shape uses it.
class Marker {
 public:
  Marker(Resolver& resolver, const Element& marker, const Scope& scope)
      : resolver_(resolver),
        document_(resolver.document()),
        visit_(resolver.document(), marker),
        marker_(marker),
        scope_(scope),
        style_(style_in_place(marker, document_)),
        orientation_(orientation_of(marker, document_)) {
    const Measures outside = style_.measures(scope.viewport);
    const auto side = [&](std::string_view name) {
      return document_.get(marker, name, read_length).value_or(Length{3});
    };
    viewport_ = {0, 0, outside.x(side("markerWidth")), outside.y(side("markerHeight"))};
    view_box_ = document_.get(marker, "viewBox", read_view_box).value_or(viewport_);
    if (!has_area(viewport_) || !has_area(view_box_)) return;
    fit_ = document_.get(marker, "preserveAspectRatio", read_fit)
               .value_or(Fit{})
               .map(view_box_, viewport_);

    const Measures inside = style_.measures({view_box_.width, view_box_.height});
    const auto anchor = [&](std::string_view name) {
      return document_.get(marker, name, read_anchor).value_or(Length{});
    };
    const Point origin = fit_({inside.x(anchor("refX")), inside.y(anchor("refY"))});
    const double scale = document_.get(marker, "markerUnits", read_scales_with_pen).value_or(true)
                             ? scope.measures().diagonal(scope.style.stroke_width)
                             : 1;
    to_site_ = Transform::scaling(scale, scale) * Transform::translation(-origin.x, -origin.y);
    if (is_in_range(viewport_, scope.to_page * *to_site_)) return;
    document_.warn(marker, "range", "<marker> has a number that is out of range, and is left out");
    to_site_.reset();
  }

  void add_copies(std::span<const MarkerSite> sites, bool is_start, Context& context, Group& out) {
    if (!to_site_ || !to_site_->inverse()) return;
    std::vector<Transform> placements;
    for (const MarkerSite& site : sites) {
      placements.push_back(Transform::translation(site.position.x, site.position.y) *
                           Transform::rotation(orientation_.at(site, is_start)) * *to_site_);
    }
    const Cost before = document_.spent();
    auto first = content(placements.front(), context);
    // A gradient or a pattern of the shape's stays where it is, so it lies differently in each.
    if (context.lends_server) {
      for (const Transform& placement : placements) {
        auto own = first ? std::move(first) : content(placement, context);
        finish(out.emplace_back(Node{Copies{std::move(own), {placement}}}));
      }
      return;
    }
    const Cost each = document_.spent() - before;
    const auto more = static_cast<double>(placements.size() - 1);
    document_.charge(marker_, Cost{each.bytes * more / kSharing, each.dashes * more});
    finish(out.emplace_back(Node{Copies{std::move(first), std::move(placements)}}));
  }

 private:
  std::shared_ptr<const Node> content(const Transform& placement, Context& context) {
    Scope inside = scope_.with(style_).under(placement * fit_);
    inside.viewport = {view_box_.width, view_box_.height};
    inside.context = &context;
    Node node = group_node(group_of(group_node(resolver_.children_of(marker_, inside), fit_)));
    const auto is_inside = [&](const Rect& ink) {
      return ink.x >= 0 && ink.y >= 0 && ink.right() <= viewport_.width &&
             ink.bottom() <= viewport_.height;
    };
    if (style_.clips_overflow && node.ink && !is_inside(*node.ink)) {
      node.clips.push_back({Path().add_rect(viewport_)});
    }
    return std::make_shared<const Node>(std::move(node));
  }

  Resolver& resolver_;
  Document& document_;
  const Document::Visit visit_;
  const Element& marker_;
  const Scope& scope_;
  const Style style_;
  const Orientation orientation_;
  Rect viewport_;
  Rect view_box_;
  Transform fit_;
  std::optional<Transform> to_site_;  // From the viewport. Nothing if that has no area.
};

}  // namespace

Group markers_on(Resolver& resolver, const Element& element, const Scope& scope, const Path& path) {
  const Style& style = scope.style;
  const bool has_any = style.start_marker || style.mid_marker || style.end_marker;
  if (!has_any || !style.visible || scope.in_clip_path || path.empty()) return {};

  const std::vector<MarkerSite> all = marker_sites(
      path, element.name == "path" ? read_path_data(path_data_of(element, style)).joints
                                   : std::vector<std::size_t>{});
  Context context{scope, path.bounds()};
  Group group;
  const auto add = [&](const Reference& reference, std::span<const MarkerSite> sites) {
    if (!reference || sites.empty()) return;
    const Element* marker = resolver.follow(*reference.from, reference.url);
    if (marker == nullptr) return;
    if (marker->name != "marker") {
      return resolver.document().warn_invalid(element, {"marker", reference.url});
    }
    const bool is_start = &reference == &style.start_marker;
    Marker(resolver, *marker, scope).add_copies(sites, is_start, context, group);
  };
  const std::span sites(all);
  add(style.start_marker, sites.first(1));
  if (sites.size() > 2) add(style.mid_marker, sites.subspan(1, sites.size() - 2));
  add(style.end_marker, sites.last(1));
  return group;
}

}  // namespace trapeze::svg
