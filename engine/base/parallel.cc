#include <algorithm>
#include <atomic>
#include <optional>
#include <stdexcept>
#include <utility>

#include <tbb/blocked_range.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/stopwatch.h>

#ifdef LOCKSTEP_TSAN
#include <sanitizer/tsan_interface.h>

// The packaged oneTBB is not instrumented, so ThreadSanitizer cannot see it
// hand a task to another thread. This file is compiled without instrumentation
// too, and states the order that a fork and a join give.
#define LOCKSTEP_RELEASE(address) __tsan_release(address)
#define LOCKSTEP_ACQUIRE(address) __tsan_acquire(address)
#else
#define LOCKSTEP_RELEASE(address) static_cast<void>(address)
#define LOCKSTEP_ACQUIRE(address) static_cast<void>(address)
#endif

namespace lockstep {
namespace {

// Set while SecondsInParallelLoops runs, outside any loop.
thread_local double* loop_seconds = nullptr;

// Gives loop_seconds another value while it lives.
class Metering {
 public:
  explicit Metering(double* seconds)
      : before_(std::exchange(loop_seconds, seconds)) {}
  Metering(const Metering&) = delete;
  Metering& operator=(const Metering&) = delete;
  ~Metering() { loop_seconds = before_; }

 private:
  double* before_;
};

}  // namespace

double SecondsInParallelLoops(absl::FunctionRef<void()> body) {
  double seconds = 0;
  const Metering metering(&seconds);
  body();
  return seconds;
}

void ParallelFor(size_t count, size_t grain,
                 absl::FunctionRef<void(size_t, size_t)> body) {
  if (count == 0) return;
  if (count <= std::max<size_t>(grain, 1)) return body(0, count);
  if (double* seconds = loop_seconds) {
    const Metering inside(nullptr);
    const Stopwatch stopwatch;
    ParallelFor(count, grain, body);
    *seconds += stopwatch.seconds();
    return;
  }
  if (ThreadCount() == 1) return body(0, count);

  char fork = 0;
  char join = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr error;
  const auto run = [&](const tbb::blocked_range<size_t>& range) {
    LOCKSTEP_ACQUIRE(&fork);
    try {
      if (!failed.load(std::memory_order_relaxed)) {
        body(range.begin(), range.end());
      }
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
    LOCKSTEP_RELEASE(&join);
  };
  LOCKSTEP_RELEASE(&fork);
  try {
    tbb::this_task_arena::isolate([&] {
      tbb::parallel_for(
          tbb::blocked_range<size_t>(0, count, std::max<size_t>(grain, 1)),
          run);
    });
  } catch (const std::runtime_error& refusal) {
    FailLimit("threads", ThreadRefusal(refusal));
  }
  LOCKSTEP_ACQUIRE(&join);
  if (error) std::rethrow_exception(error);
}

std::string ThreadRefusal(const std::exception& error) {
  return "the system refused a thread; try fewer " + Spell("threads") + " (" +
         error.what() + ")";
}

size_t ThreadCount() {
  return static_cast<size_t>(tbb::this_task_arena::max_concurrency());
}

size_t ThreadIndex() {
  // Negative until the thread has joined an arena, and then it is alone.
  return static_cast<size_t>(
      std::max(0, tbb::this_task_arena::current_thread_index()));
}

void WithThreads(size_t threads, absl::FunctionRef<void()> body) {
  if (threads == 0) return body();
  std::optional<tbb::global_control> oversubscribe;
  if (threads > static_cast<size_t>(tbb::info::default_concurrency())) {
    oversubscribe.emplace(tbb::global_control::max_allowed_parallelism,
                          threads);
  }
  tbb::task_arena arena(static_cast<int>(threads));
  arena.execute([&] { body(); });
}

}  // namespace lockstep
