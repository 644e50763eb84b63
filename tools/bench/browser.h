#pragma once

#include <trapeze/geometry.h>
#include <wire/descriptor.h>
#include <wire/private_folder.h>

#include <sys/types.h>
#include <nlohmann/json.hpp>

#include <string>

namespace trapeze::bench {

/// A headless Chromium with one tab, driven through its DevTools protocol. It can resolve no name
/// but localhost. Each call throws an `Error` if it fails. The tests use it too.
class Browser {
 public:
  using Json = nlohmann::json;

  explicit Browser(Size viewport);
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  /// Calls a method of the protocol, and returns its result.
  Json call(const std::string& method, const Json& parameters = Json::object());
  /// The value of a JavaScript expression in the page, or that of its promise.
  Json evaluate(const std::string& expression);
  /// Returns once the expression is true, or throws after a minute.
  void await(const std::string& condition);

  /// Opens an address of `trapeze share`, and waits for the picture.
  void watch(const std::string& url);
  /// Where a pixel of that picture is in the viewport.
  Point locate(Offset pixel);
  /// Presses or releases a button of the mouse over that pixel.
  void button(bool is_down, Offset pixel, const std::string& name = "left");

 private:
  Json receive();

  wire::PrivateFolder profile_{"trapeze-browser"};
  wire::Descriptor socket_;
  pid_t pid_ = -1;
  std::string received_;
  std::string session_;
  int calls_ = 0;
};

}  // namespace trapeze::bench
