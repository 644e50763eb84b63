#include "session.h"

#include <trapeze/error.h>

#include <fmt/core.h>

namespace trapeze::script {

const Window& Target::window() const {
  if (!window_) throw Error("the target is not a window");
  return *window_;
}

void Target::set_source(const Source& source) {
  canvas_.set_source(source);
  state_.source = source;
  state_.source_space = canvas_.transform();
}

void Target::adjust_source(const Source& source) {
  const Transform present = canvas_.transform();
  canvas_.set_transform(state_.source_space);
  set_source(source);
  canvas_.set_transform(present);
}

Tessellation Target::tessellation() const {
  return {.transform = canvas_.transform(),
          .flatness = canvas_.flatness(),
          .depth = canvas_.edges() == Edges::sharp ? Depth::one : canvas_.depth()};
}

void Target::save() {
  canvas_.save();
  saved_.push_back(state_);
}

void Target::restore() {
  canvas_.restore();
  state_ = std::move(saved_.back());
  saved_.pop_back();
}

void Target::begin_group(const std::optional<Rect>& bounds, bool is_seamless) {
  is_seamless ? canvas_.begin_seamless(bounds) : canvas_.begin_group(bounds);
  group_starts_.push_back(saved_.size());
  saved_.push_back(state_);
}

void Target::end_group(double opacity) {
  leave_group();
  canvas_.end_group(opacity);
}

Source Target::take_group(bool as_luminance) {
  leave_group();
  return as_luminance ? canvas_.take_luminance() : canvas_.take_group();
}

void Target::leave_group() {
  if (!has_open_group()) throw Error("there is no begin-group to match");
  state_ = std::move(saved_[group_starts_.back()]);
  saved_.resize(group_starts_.back());
  group_starts_.pop_back();
}

void Session::define(const std::string& name, Target target) {
  names_[name] = {Source(target.canvas().target()), std::make_shared<Target>(std::move(target))};
}

void Session::define(const std::string& name, const Source& source) {
  names_[name] = {source, nullptr};
}

void Session::define(const std::string& name, const Region& region) {
  names_[name] = {region, nullptr};
}

void Session::keep(const std::string& name, std::span<const Trapezoid> trapezoids) {
  names_[name] = {Shape(host_.device, trapezoids), nullptr};
}

const Source& Session::source(const std::string& name) const {
  if (const auto* source = std::get_if<Source>(&find(name).value)) return *source;
  const bool is_shape = std::holds_alternative<Shape>(find(name).value);
  throw Error(
      fmt::format("'{:.60}' is a {}, and not a source", name, is_shape ? "kept shape" : "region"));
}

const Shape& Session::shape(const std::string& name) const {
  if (const auto* shape = std::get_if<Shape>(&find(name).value)) return *shape;
  throw Error(fmt::format("'{:.60}' is not a kept shape", name));
}

const Region& Session::region(const std::string& name) const {
  if (const auto* region = std::get_if<Region>(&find(name).value)) return *region;
  throw Error(fmt::format("'{:.60}' is not a region", name));
}

void Session::forget(const std::string& name) {
  if (find(name).target == target_) target_.reset();
  names_.erase(name);
}

std::string Session::name_of(SurfaceId surface) const {
  for (const auto& [name, named] : names_) {
    if (named.target && named.target->canvas().target().id() == surface) return name;
  }
  return {};
}

bool Session::is_child_window(SurfaceId surface) const {
  const auto found = names_.find(name_of(surface));
  return found != names_.end() && found->second.target &&
         found->second.target->window().options().role != WindowRole::toplevel;
}

void Session::select(const std::string& name) {
  const Named& named = find(name);
  if (!named.target)
    throw Error(fmt::format("'{:.60}' is not a surface, and cannot be drawn on", name));
  target_ = named.target;
}

Target& Session::target() const {
  if (!target_) throw Error("there is no target; start with surface or window");
  return *target_;
}

void Session::check_groups_ended() const {
  for (const auto& [name, named] : names_) {
    if (named.target && named.target->has_open_group()) {
      throw Error(fmt::format("the script ends inside a begin-group on '{:.60}'", name));
    }
  }
}

const Session::Named& Session::find(const std::string& name) const {
  const auto found = names_.find(name);
  if (found == names_.end()) throw Error(fmt::format("nothing is named '{:.60}'", name));
  return found->second;
}

}  // namespace trapeze::script
