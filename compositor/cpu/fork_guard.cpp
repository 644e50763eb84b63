#include "cpu/fork_guard.h"

#include <pthread.h>

#include <atomic>
#include <mutex>
#include <thread>

namespace trapeze::compositor::cpu {
namespace {

// A fork holds the turnstile from before it waits, so a stream of new guards cannot starve it.
std::mutex turnstile;
std::atomic<int> guards = 0;
std::atomic<int> forks = 0;

void before_fork() {
  turnstile.lock();
  while (guards > 0) std::this_thread::yield();
}

void after_fork_in_parent() {
  turnstile.unlock();
}

void after_fork_in_child() {
  ++forks;
  turnstile.unlock();
}

}  // namespace

ForkGuard::ForkGuard() {
  [[maybe_unused]] static const int registered =
      pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
  const std::lock_guard lock(turnstile);
  ++guards;
}

ForkGuard::~ForkGuard() {
  --guards;
}

int ForkGuard::generation() {
  return forks;
}

}  // namespace trapeze::compositor::cpu
