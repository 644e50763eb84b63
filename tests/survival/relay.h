#pragma once

#include <wire/descriptor.h>

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "support/temporary_folder.h"

namespace trapeze::test {

/// Forwards a Unix socket, as `ssh` does, and breaks when it is told to.
class Relay {
 public:
  explicit Relay(std::string daemon);
  ~Relay();

  std::string address() const { return folder_ / "relay"; }

  /// Cuts a connection after exactly so many more bytes, in both directions together. It calls
  /// `first`, if there is one, just before.
  void cut_after(std::int64_t bytes, std::function<void()> first = {});
  int cuts() const { return cuts_; }
  /// While it is dark, it passes nothing, not even the news that a side has closed.
  void set_dark(bool is_dark) { is_dark_ = is_dark; }

 private:
  struct Pair;

  void run();
  void admit();
  bool carry(Pair& pair, int side);

  TemporaryFolder folder_;
  std::string daemon_;
  wire::Descriptor door_;
  std::vector<Pair> pairs_;
  std::atomic<int> cuts_ = 0;
  std::atomic<bool> is_dark_ = false;
  std::atomic<bool> is_ending_ = false;
  std::mutex mutex_;
  std::int64_t bytes_left_ = INT64_MAX;
  std::function<void()> before_cut_;
  std::thread thread_;
};

}  // namespace trapeze::test
