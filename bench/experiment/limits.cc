#include <pthread.h>

#include <atomic>
#include <chrono>
#include <utility>

#include <absl/cleanup/cleanup.h>

#include <lockstep/bench/experiment/limits.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/base/stopwatch.h>

namespace lockstep::experiment {
namespace {

std::atomic<int> limited_calls = 0;

// In the child of a fork, those calls will never end.
[[maybe_unused]] const int kLiftInChild = pthread_atfork(nullptr, nullptr, [] {
  if (limited_calls.exchange(0) != 0) SetMemoryLimit(0);
});

// The default limit is what the machine has free, which changes. Finding that
// out takes longer than a small run, so an answer serves for a second.
void RefreshDefaultLimit() {
  using Clock = std::chrono::steady_clock;
  static std::atomic<Clock::time_point> next = Clock::time_point();
  const Clock::time_point now = Clock::now();
  if (now < next.load()) return;
  next = now + std::chrono::seconds(1);
  SetMemoryLimit(0);
}

}  // namespace

void WithinLimits(const Request& request, absl::FunctionRef<void()> body) {
  const bool limited = request.max_memory != 0;
  if (limited) {
    ++limited_calls;
    SetMemoryLimit(request.max_memory);
  } else if (limited_calls == 0) {
    RefreshDefaultLimit();
  }
  const absl::Cleanup lift = [&] {
    if (limited && --limited_calls == 0) SetMemoryLimit(0);
  };
  WithThreads(request.run.threads, body);
}

TimeLimit::TimeLimit(double seconds, Supervision& supervision) {
  watcher_ = std::thread([this, seconds, ended = ended_.get_future(),
                          outer = std::exchange(supervision.cancel, &cancel_)] {
    const Stopwatch stopwatch;
    while (!cancel_ && ended.wait_for(std::chrono::milliseconds(5)) !=
                           std::future_status::ready) {
      expired_ = stopwatch.seconds() > seconds;
      cancel_ = expired_ || (outer != nullptr && *outer);
    }
  });
}

TimeLimit::~TimeLimit() {
  ended_.set_value();
  watcher_.join();
}

std::string TooSlow(double seconds) {
  return "the run took more than " + RealText(seconds) + " s, which is its " +
         Spell("time-limit");
}

}  // namespace lockstep::experiment
