#include <algorithm>
#include <atomic>
#include <mutex>
#include <stdexcept>
#include <utility>

#include <tbb/blocked_range.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/process.h>
#include <lockstep/engine/base/projection.h>
#include <lockstep/engine/base/thread_limits.h>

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

// Sets what ThreadCount and ThreadIndex say on this thread while it lives.
class Membership {
 public:
  Membership(size_t threads, size_t index)
      : before_(std::exchange(internal::ThisThread(), {threads, index})) {}
  Membership(const Membership&) = delete;
  Membership& operator=(const Membership&) = delete;
  ~Membership() { internal::ThisThread() = before_; }

 private:
  internal::ThreadState before_;
};

size_t ArenaSize() {
  return static_cast<size_t>(tbb::this_task_arena::max_concurrency());
}

// oneTBB allows a process as many threads as it has cores, or else the least
// number that any global_control asks for. It prints a warning when an arena
// wants more. So all calls under way share one control, for the most that any
// of them wants, and a lower limit of the host's own stands.
class ThreadPermit {
 public:
  explicit ThreadPermit(size_t wanted) {
    const std::lock_guard lock(mutex_);
    if (wanted > std::max(Allowed(), raised_to_)) {
      delete std::exchange(control_, new tbb::global_control(kKind, wanted));
      raised_to_ = wanted;
    }
    threads_ = std::min(wanted, Allowed());
    ++holders_;
  }
  ThreadPermit(const ThreadPermit&) = delete;
  ThreadPermit& operator=(const ThreadPermit&) = delete;
  ~ThreadPermit() {
    const std::lock_guard lock(mutex_);
    if (--holders_ > 0) return;
    delete std::exchange(control_, nullptr);
    raised_to_ = 0;
  }

  size_t threads() const { return threads_; }

 private:
  static constexpr auto kKind = tbb::global_control::max_allowed_parallelism;
  static size_t Allowed() { return tbb::global_control::active_value(kKind); }

  // None of these has a destructor, since a call may go on during exit.
  static inline std::mutex mutex_;
  static inline tbb::global_control* control_ = nullptr;
  static inline size_t raised_to_ = 0;
  static inline size_t holders_ = 0;

  size_t threads_;
};

}  // namespace

void ParallelFor(size_t count, size_t grain,
                 absl::FunctionRef<void(size_t, size_t)> body) {
  if (count == 0) return;
  if (count <= std::max<size_t>(grain, 1)) return body(0, count);
  if (internal::IsProjecting())
    return internal::ProjectLoop(count, grain, body);
  const size_t threads = ThreadCount();
  if (threads == 1) return body(0, count);
  if (threads != ArenaSize()) {
    return WithThreads(threads, [&] { ParallelFor(count, grain, body); });
  }

  char fork = 0;
  char join = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr error;
  const auto run = [&](const tbb::blocked_range<size_t>& range) {
    LOCKSTEP_ACQUIRE(&fork);
    const Membership member(threads,
                            tbb::this_task_arena::current_thread_index());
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
      // By default a loop belongs to the group of the task that starts it, and
      // skips its work in silence once the host cancels that group.
      tbb::task_group_context own(tbb::task_group_context::isolated);
      tbb::parallel_for(
          tbb::blocked_range<size_t>(0, count, std::max<size_t>(grain, 1)), run,
          own);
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
  if (internal::ThisProcess().forked.load(std::memory_order_relaxed)) return 1;
  const size_t chosen = internal::ThisThread().threads;
  return chosen != 0 ? chosen : std::min(ArenaSize(), LibraryThreadCap());
}

size_t ThreadIndex() { return internal::ThisThread().index; }

void WithThreads(size_t threads, absl::FunctionRef<void()> body) {
  if (internal::IsProjecting()) return body();
  if (threads == 0) threads = ThreadCount();
  if (internal::ThisProcess().forked) threads = 1;
  if (threads == 1 || threads == ArenaSize()) {
    const Membership member(threads, 0);
    return body();
  }
  const ThreadPermit permit(threads);
  const Membership member(permit.threads(), 0);
  tbb::task_arena arena(static_cast<int>(permit.threads()));
  arena.execute([&] { body(); });
}

}  // namespace lockstep
