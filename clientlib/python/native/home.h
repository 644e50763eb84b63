// How Python's threads share a device.
//
// One thread at a time may use a device and what lives on it. The GIL would see to that, but waits
// and long drawing let go of it. So each device has a `Home`, and whoever uses the device holds its
// `Turn`. A turn is only ever taken with the GIL held, and no Python code runs during one.
#pragma once

#include <pybind11/pybind11.h>
#include <trapeze/device.h>

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace trapeze::python {

namespace py = pybind11;

/// Lets go of the GIL while it lives.
class WithoutGil {
 public:
  /// `fork` and the interpreter's exit wait for work, which may hold a lock of the library's.
  enum class For : std::uint8_t { work, waiting };

  explicit WithoutGil(For purpose = For::work);
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();

 private:
  For purpose_;
  PyThreadState* thread_ = nullptr;
};

/// To be called once.
void guard_fork_and_exit();

/// Throws what a signal's handler raises, such as `KeyboardInterrupt`.
void check_signals();

/// Runs `work` on another thread, so that a signal can end the wait for it. The work then carries
/// on unseen, so it must own all that it uses.
void wait_interruptibly(std::function<void()> work);

class Home : public std::enable_shared_from_this<Home> {
 public:
  enum class Kind : std::uint8_t { local, connection };

  /// `needed` is what must outlive the device.
  Home(Kind kind, std::shared_ptr<Device> device, py::object needed = {});
  Home(const Home&) = delete;
  Home& operator=(const Home&) = delete;
  ~Home();

  const std::shared_ptr<Device>& device() const { return device_; }
  /// Whether a turn could be had at once.
  bool is_free() const { return !is_busy_ && !is_inherited(); }

  /// Frees something that lives on the device, now or at the end of the turn that is under way.
  void discard(std::shared_ptr<void> object);

  /// Takes a turn for work that may have to wait for a daemon. As with `wait_interruptibly`, it
  /// must own all that it uses.
  template <typename Work>
  auto wait_for(Work work) {
    using Result = decltype(work());
    if constexpr (std::is_void_v<Result>) {
      run_waiting(std::move(work));
    } else {
      const auto result = std::make_shared<std::optional<Result>>();
      run_waiting([result, work = std::move(work)] { result->emplace(work()); });
      return std::move(*result).value();
    }
  }

 private:
  friend class Turn;

  /// The child of a `fork` shares its parent's socket, so it must not even say goodbye on it.
  bool is_inherited() const;
  void acquire();
  void run_waiting(std::function<void()> work);

  Kind kind_;
  int generation_;
  py::object needed_;
  std::shared_ptr<Device> device_;
  std::vector<std::shared_ptr<void>> discarded_;
  std::atomic<bool> is_busy_ = false;
};

class Turn {
 public:
  /// Waits for any other. Throws if a signal's handler does, or if the device cannot be used.
  explicit Turn(Home& home) : home_(home) { home.acquire(); }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn();

  /// For the rest of the turn, other threads run, and may change any mutable Python object.
  void release_gil() { released_.emplace(); }

 private:
  Home& home_;
  std::optional<WithoutGil> released_;
};

/// A value that lives on a device, as a Python object holds it.
template <typename Value>
class Resident {
 public:
  /// With no home, it belongs to no device.
  Resident(std::shared_ptr<Home> home, std::shared_ptr<Value> value)
      : home_(std::move(home)), value_(std::move(value)) {}
  Resident(std::shared_ptr<Home> home, Value value)
      : Resident(std::move(home), std::make_shared<Value>(std::move(value))) {}
  Resident(Resident&&) noexcept = default;
  ~Resident() {
    if (home_) home_->discard(std::move(value_));
  }

  const std::shared_ptr<Home>& home() const { return home_; }
  const std::shared_ptr<Value>& shared() const { return value_; }
  Value& operator*() const { return *value_; }
  Value* operator->() const { return value_.get(); }

 private:
  std::shared_ptr<Home> home_;
  std::shared_ptr<Value> value_;
};

}  // namespace trapeze::python
