#include "home.h"

#include <trapeze/error.h>

#include <pthread.h>
#include <unistd.h>

#include <chrono>
#include <future>
#include <thread>
#include <utility>

namespace trapeze::python {
namespace {

constexpr std::chrono::milliseconds kBetweenSignalChecks{50};
/// Flags are polled, since a mutex or a condition variable could be left locked by a `fork`.
constexpr std::chrono::microseconds kBetweenPolls{100};

std::atomic<int> threads_at_work = 0;
int forks = 0;
int forks_under_way = 0;

void wait_for_work() {
  while (threads_at_work > 0) std::this_thread::sleep_for(kBetweenPolls);
}

// An interpreter that is ending stops a thread here, by unwinding its stack. That would abort at
// the first destructor, so the thread sleeps instead until the process has gone.
[[gnu::noinline]] void take_gil(PyThreadState* thread) {
  struct Brake {
    ~Brake() {
      while (is_on) pause();
    }
    bool is_on = true;
  } brake;
  PyEval_RestoreThread(thread);
  brake.is_on = false;
}

template <typename Object>
void leak(Object object) {
  static auto* const leaked = new std::vector<Object>;
  leaked->push_back(std::move(object));
}

}  // namespace

WithoutGil::WithoutGil(For purpose) : purpose_(purpose) {
  if (purpose == For::work && forks_under_way > 0) return;
  if (purpose == For::work) ++threads_at_work;
  thread_ = PyEval_SaveThread();
}

WithoutGil::~WithoutGil() {
  if (thread_ == nullptr) return;
  if (purpose_ == For::work) --threads_at_work;
  take_gil(thread_);
}

void guard_fork_and_exit() {
  // The wait must come before the library's own handlers, which stop the work in the middle. Python
  // may run other threads between its hooks and the fork, so until then their work keeps the GIL.
  const py::cpp_function before([] {
    ++forks_under_way;
    wait_for_work();
  });
  py::module_::import("os").attr("register_at_fork")(
      py::arg("before") = before,
      py::arg("after_in_parent") = py::cpp_function([] { --forks_under_way; }),
      py::arg("after_in_child") = py::cpp_function([] { forks_under_way = 0; }));
  pthread_atfork(nullptr, nullptr, [] { ++forks; });
  Py_AtExit(wait_for_work);
}

void check_signals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

void wait_interruptibly(std::function<void()> work) {
  std::packaged_task<void()> task(std::move(work));
  std::future<void> done = task.get_future();
  std::thread(std::move(task)).detach();
  for (bool is_done = false; !is_done; check_signals()) {
    const WithoutGil released(WithoutGil::For::waiting);
    is_done = done.wait_for(kBetweenSignalChecks) == std::future_status::ready;
  }
  done.get();
}

Home::Home(Kind kind, std::shared_ptr<Device> device, py::object needed)
    : kind_(kind), generation_(forks), needed_(std::move(needed)), device_(std::move(device)) {}

Home::~Home() {
  if (is_inherited()) leak(std::pair(std::move(device_), std::move(discarded_)));
}

bool Home::is_inherited() const {
  return kind_ == Kind::connection && generation_ != forks;
}

void Home::discard(std::shared_ptr<void> object) {
  if (!is_free()) discarded_.push_back(std::move(object));
}

void Home::acquire() {
  if (is_inherited())
    throw Error(ErrorKind::lost_connection,
                "this connection is the parent process's; connect again after a fork");
  for (; is_busy_; check_signals()) {
    const WithoutGil released(WithoutGil::For::waiting);
    const auto end = std::chrono::steady_clock::now() + kBetweenSignalChecks;
    while (is_busy_ && std::chrono::steady_clock::now() < end)
      std::this_thread::sleep_for(kBetweenPolls);
  }
  is_busy_ = true;
  discarded_.clear();
}

void Home::run_waiting(std::function<void()> work) {
  if (kind_ == Kind::local) {
    Turn turn(*this);
    turn.release_gil();
    return work();
  }
  struct Errand {
    /// What the work owns may live on the device, so it goes before the turn does.
    void finish() {
      work = nullptr;
      if (home) std::exchange(home, nullptr)->is_busy_ = false;
    }
    ~Errand() { finish(); }
    std::shared_ptr<Home> home;
    std::function<void()> work;
  };
  const auto errand = std::make_shared<Errand>();
  acquire();
  errand->home = shared_from_this();
  errand->work = std::move(work);
  wait_interruptibly([errand] {
    const auto finish = [](Errand* done) { done->finish(); };
    const std::unique_ptr<Errand, decltype(finish)> even_on_failure(errand.get(), finish);
    errand->work();
  });
}

Turn::~Turn() {
  home_.is_busy_ = false;
  released_.reset();
  if (!home_.is_busy_) home_.discarded_.clear();
}

}  // namespace trapeze::python
