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

void Target::save() {
  canvas_.save();
  saved_.push_back(state_);
}

void Target::restore() {
  canvas_.restore();
  state_ = std::move(saved_.back());
  saved_.pop_back();
}

void Target::begin_group(const std::optional<Rect>& bounds) {
  canvas_.begin_group(bounds);
  group_starts_.push_back(saved_.size());
  saved_.push_back(state_);
}

void Target::end_group(double opacity) {
  leave_group();
  canvas_.end_group(opacity);
}

Source Target::take_group() {
  leave_group();
  return canvas_.take_group();
}

void Target::leave_group() {
  if (!has_open_group()) throw Error("there is no begin-group to match");
  state_ = std::move(saved_[group_starts_.back()]);
  saved_.resize(group_starts_.back());
  group_starts_.pop_back();
}

void Session::define(const std::string& name, Target target) {
  names_[name] = {target.canvas().target(), std::make_shared<Target>(std::move(target))};
}

void Session::define(const std::string& name, const Source& source) {
  names_[name] = {source, nullptr};
}

void Session::forget(const std::string& name) {
  if (find(name).target == target_) target_.reset();
  names_.erase(name);
}

void Session::select(const std::string& name) {
  const Named& named = find(name);
  if (!named.target) throw Error(fmt::format("'{:.60}' is a source, and cannot be drawn on", name));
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
