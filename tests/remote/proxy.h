#pragma once

#include <wire/descriptor.h>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>

namespace trapeze::test {

/// Carries one TCP connection to a port on 127.0.0.1, and counts what passes.
class Proxy {
 public:
  struct Traffic {
    std::size_t bytes_up = 0;  ///< From the client.
    std::size_t bytes_down = 0;
    int round_trips = 0;  ///< How often bytes down followed bytes up.
  };

  explicit Proxy(std::uint16_t daemon_port);
  ~Proxy();

  /// For `connect`.
  std::string address() const;
  /// What has passed since the last call.
  Traffic take_traffic();
  /// From now on nothing passes, not even the news that a side has closed.
  void go_dark() { dark_ = true; }

 private:
  enum class Direction { up, down };

  void serve();
  void carry(const wire::Descriptor& from, const wire::Descriptor& to, Direction direction);
  void count(std::size_t bytes, Direction direction);

  wire::Descriptor door_;
  wire::Descriptor daemon_;
  std::atomic<bool> dark_ = false;
  std::mutex mutex_;
  Traffic traffic_;
  Direction last_ = Direction::down;
  std::thread thread_;
};

}  // namespace trapeze::test
