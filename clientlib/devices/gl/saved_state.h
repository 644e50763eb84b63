#pragma once

#include <functional>
#include <vector>

namespace trapeze::gl {

/// All of the current context's state that our drawing changes or depends on, which it puts back
/// when it goes. `docs/mixing.md` has the list.
class SavedState {
 public:
  SavedState();
  SavedState(const SavedState&) = delete;
  SavedState& operator=(const SavedState&) = delete;
  ~SavedState();

 private:
  void save_switches();
  void save_bindings();
  void save_textures();
  void save_viewports();
  void save_blending();
  void save_settings();

  /// Has `set` called at the end with these arguments.
  template <typename Function, typename... Arguments>
  void later(Function set, Arguments... arguments) {
    steps_.emplace_back([=] { set(arguments...); });
  }

  std::vector<std::function<void()>> steps_;
};

/// Turns off whatever could come between a shader and its pixels. `SavedState` undoes it.
void clear_the_way();

}  // namespace trapeze::gl
