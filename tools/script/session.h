#pragma once

#include <script/interpreter.h>
#include <trapeze/canvas.h>
#include <trapeze/control_points.h>
#include <trapeze/paragraph.h>
#include <trapeze/tessellator.h>
#include <trapeze/text.h>
#include <trapeze/window.h>

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace trapeze::script {

/// How a target sets text.
struct TextSettings {
  std::string families = "default";
  double size = 16;
  FontStyle style;
  std::optional<FontFit> fit;
  TextOptions options;
  ParagraphOptions paragraph;
};

/// The spans that wait for a target's next paragraph, and its last one.
struct Typesetting {
  std::vector<ParagraphSpan> spans;
  std::optional<Paragraph> paragraph;
  Point corner;
};

/// The control points that a target has been given and not yet drawn, and what it draws them with.
struct Interpolation {
  std::vector<ControlPoint> points;
  Material material;
  std::optional<DepthBuffer> depths;
};

/// A surface that a script draws on, with its state. Beside the canvas it keeps the source and
/// the text settings, since scripts change those piece by piece.
class Target {
 public:
  explicit Target(const Surface& surface) : canvas_(surface) {}
  explicit Target(const Window& window) : canvas_(window), window_(window) {}

  Canvas& canvas() { return canvas_; }
  /// Throws if the target is not a window.
  const Window& window() const;

  const Source& source() const { return state_.source; }
  void set_source(const Source& source);
  /// Replaces the source, in the coordinates where the one before was set.
  void adjust_source(const Source& source);

  TextSettings& text_settings() { return state_.text_settings; }
  /// No part of the state that is saved.
  Interpolation& interpolation() { return interpolation_; }
  Typesetting& typesetting() { return typesetting_; }

  /// How the canvas tessellates at present, but with everything in view.
  Tessellation tessellation() const;

  /// As on `Canvas`.
  void save();
  void restore();
  void begin_group(const std::optional<Rect>& bounds, bool is_seamless);
  void end_group(double opacity);
  Source take_group(bool as_luminance);
  bool has_open_group() const { return !group_starts_.empty(); }

 private:
  struct State {
    Source source;
    Transform source_space;
    TextSettings text_settings;
  };

  void leave_group();

  Canvas canvas_;
  std::optional<Window> window_;
  Interpolation interpolation_;
  Typesetting typesetting_;
  State state_;
  std::vector<State> saved_;
  std::vector<std::size_t> group_starts_;  ///< Places in `saved_`.
};

/// All that a script has made so far.
class Session {
 public:
  explicit Session(const Host& host) : host_(host) {}

  const Host& host() const { return host_; }

  /// These replace whatever had the name.
  void define(const std::string& name, Target target);
  void define(const std::string& name, const Source& source);
  void define(const std::string& name, const Region& region);
  void keep(const std::string& name, std::span<const Trapezoid> trapezoids);
  void forget(const std::string& name);

  /// What has the name, as a source.
  const Source& source(const std::string& name) const;
  const Shape& shape(const std::string& name) const;
  const Region& region(const std::string& name) const;
  /// The name of a surface; empty if it no longer has one.
  std::string name_of(SurfaceId surface) const;

  /// Whether that surface is a window that has a parent.
  bool is_child_window(SurfaceId surface) const;
  /// Makes the surface with the name the target.
  void select(const std::string& name);
  bool has_target() const { return target_ != nullptr; }
  /// These throw if there is no target.
  Target& target() const;
  Canvas& canvas() const { return target().canvas(); }

  /// Throws if drawing is left in a group that never ended.
  void check_groups_ended() const;

 private:
  struct Named {
    std::variant<Source, Shape, Region> value;
    std::shared_ptr<Target> target;  ///< Null unless it is a surface.
  };

  const Named& find(const std::string& name) const;

  const Host& host_;
  std::map<std::string, Named> names_;
  std::shared_ptr<Target> target_;
};

}  // namespace trapeze::script
