// A median time that moved by more than the threshold is only a remark, unless:
//
//  - it moved by more than the floor, on the same model of processor;
//  - each side has at least three repeats; and
//  - the fastest repeat of the slower side is beyond the slowest of the other,
//    by both the threshold and the floor. Or it is that far beyond the other's
//    median, and by 50%.
//
// Time spent waiting for a free core is taken off first. If it is over a tenth,
// the machine was busy: the threshold is then at least 40%, and a rise in CPU
// time is proof too.
#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/report/timing.h>

namespace lockstep::report {
namespace {

constexpr size_t kLeastRepeats = 3;
// Programs that share a core or a cache slow each other down without waiting.
constexpr double kThresholdWhenBusy = 0.4;
// One slow repeat, as the first often is, must not hide a large change.
constexpr double kThresholdOverMedian = 0.5;

using Clock = decltype(Metric::of);

double CpuTime(const Record& run) { return run.cpu_seconds.value_or(0); }

// With the cores to itself, a run would have taken between these two: its
// threads waited one at a time, or all at once.
double LeastAlone(const Record& run) {
  return run.seconds - run.waiting_seconds.value_or(0);
}
double MostAlone(const Record& run) {
  const auto threads = static_cast<double>(std::max<uint64_t>(run.threads, 1));
  return std::clamp(CpuTime(run) / threads,
                    run.seconds - run.waiting_seconds.value_or(0) / threads,
                    run.seconds);
}

// Whether most repeats waited for a core for a tenth of their time.
bool WasBusy(const Case& entry) {
  const auto waited = std::ranges::count_if(entry.runs, [](const Record* run) {
    return run->waiting_seconds.value_or(0) > run->seconds / 10;
  });
  return 2 * static_cast<size_t>(waited) >= entry.runs.size();
}

}  // namespace

std::optional<std::string> DoubtSlowdown(const Case& fast, const Case& slow,
                                         const Metric& time,
                                         Tolerance tolerance) {
  if (fast.newest().context.cpu != slow.newest().context.cpu)
    return "on another processor";
  if (slow.Measure(time.of).median - fast.Measure(time.of).median <=
      tolerance.floor) {
    return "within --floor";
  }
  if (std::min(fast.runs.size(), slow.runs.size()) < kLeastRepeats) {
    return absl::StrCat("needs ", kLeastRepeats, " repeats on each side");
  }
  const bool busy = WasBusy(fast) || WasBusy(slow);
  const double threshold =
      std::max(tolerance.threshold, busy ? kThresholdWhenBusy : 0);
  const auto apart = [&](const Clock& fast_clock, const Clock& slow_clock) {
    const Spread before = fast.Measure(fast_clock);
    const Number fastest = slow.Measure(slow_clock).least;
    const auto beyond = [&](Number bar, double share) {
      return bar > 0 &&
             fastest - bar > std::max<Number>(bar * share, tolerance.floor);
    };
    return beyond(before.most, threshold) ||
           beyond(before.median, std::max(threshold, kThresholdOverMedian));
  };
  // Only of the run itself do we know how long it waited.
  const bool of_run = time.name == "seconds";
  if (of_run ? apart(MostAlone, LeastAlone) : apart(time.of, time.of))
    return std::nullopt;
  // Several threads that wait leave those two bounds far apart.
  if (of_run && busy && apart(CpuTime, CpuTime)) return std::nullopt;
  return busy ? "the machine was busy" : "within the noise of the repeats";
}

}  // namespace lockstep::report
