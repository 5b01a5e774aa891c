#include <algorithm>
#include <array>
#include <ctime>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include <absl/cleanup/cleanup.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/process.h>
#include <lockstep/engine/base/projection.h>
#include <lockstep/engine/base/stopwatch.h>

namespace lockstep {
namespace {

// oneTBB halves a range into a few tasks for each thread, and further while
// threads are idle. The simulation halves it into 16 for each.
constexpr uint32_t kExtraHalvings = 4;

double ThreadSeconds() {
  timespec now = {};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) +
         1e-9 * static_cast<double>(now.tv_nsec);
}

struct LoopTimes {
  double spent = 0;  // As they ran, one task after another.
  double projected = 0;
};

struct Simulation {
  size_t threads;
  double fork_seconds;
  LoopTimes loops;
  bool in_task = false;
};

thread_local Simulation* simulation = nullptr;

void ForEachTask(size_t begin, size_t end, size_t grain, uint32_t halvings,
                 absl::FunctionRef<void(size_t, size_t)> task) {
  if (halvings == 0 || end - begin <= grain) return task(begin, end);
  const size_t middle = begin + (end - begin) / 2;
  ForEachTask(begin, middle, grain, halvings - 1, task);
  ForEachTask(middle, end, grain, halvings - 1, task);
}

}  // namespace

bool internal::IsProjecting() { return simulation != nullptr; }

void internal::ProjectLoop(size_t count, size_t grain,
                           absl::FunctionRef<void(size_t, size_t)> body) {
  const double start = ThreadSeconds();
  Simulation& own = *simulation;
  const LoopTimes before = own.loops;
  const bool nested = std::exchange(own.in_task, true);
  const size_t index = ThisThread().index;
  const absl::Cleanup restore = [&] {
    own.in_task = nested;
    ThisThread().index = index;
  };

  using FreeAt = std::pair<double, size_t>;  // A time, and a thread.
  std::priority_queue<FreeAt, std::vector<FreeAt>, std::greater<>> free;
  for (size_t thread = 0; thread < own.threads; ++thread)
    free.emplace(0, thread);
  const uint32_t doublings = CeilLog2(own.threads);
  double work = 0;
  double finish = 0;
  ForEachTask(0, count, std::max<size_t>(grain, 1), doublings + kExtraHalvings,
              [&](size_t begin, size_t end) {
                auto [time, thread] = free.top();
                free.pop();
                // The task around a nested loop still holds its thread's
                // scratch.
                if (!nested) ThisThread().index = thread;
                own.loops = {};
                const double task_start = ThreadSeconds();
                body(begin, end);
                const double seconds = ThreadSeconds() - task_start;
                work += seconds;
                time += seconds - own.loops.spent + own.loops.projected;
                finish = std::max(finish, time);
                free.emplace(time, thread);
              });
  // Nested loops are scheduled as if every thread were free to help, but the
  // threads cannot do more than their share of all the work.
  finish = std::max(finish, work / static_cast<double>(own.threads));
  own.loops = {before.spent + ThreadSeconds() - start,
               before.projected + finish + doublings * own.fork_seconds};
}

Projection Project(size_t threads, double fork_seconds,
                   absl::FunctionRef<void()> body) {
  Simulation own = {threads, fork_seconds};
  const absl::Cleanup restore =
      [outer = std::exchange(simulation, &own),
       state = std::exchange(internal::ThisThread(), {threads, 0})] {
        simulation = outer;
        internal::ThisThread() = state;
      };
  const double start = ThreadSeconds();
  body();
  return {ThreadSeconds() - start - own.loops.spent, own.loops.projected};
}

double ForkSeconds() {
  constexpr size_t kTasks = 32;
  constexpr double kTaskSeconds = 1e-6;
  std::array<double, 501> loops = {};
  WithThreads(2, [&] {
    for (double& seconds : loops) {
      const Stopwatch loop;
      ParallelFor(kTasks, 1, [](size_t begin, size_t end) {
        const Stopwatch task;
        while (task.seconds() <
               static_cast<double>(end - begin) * kTaskSeconds) {
        }
      });
      seconds = loop.seconds();
    }
  });
  std::ranges::sort(loops);
  return std::max(0.0, loops[loops.size() / 2] - kTasks * kTaskSeconds / 2);
}

}  // namespace lockstep
