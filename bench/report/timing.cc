#include <algorithm>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/report/timing.h>

namespace lockstep::report {
namespace {

constexpr size_t kLeastRepeats = 3;
// Programs that share a core or a cache slow each other down without waiting.
constexpr double kThresholdWhenBusy = 0.4;

using Clock = double (*)(const Run&);

double WallTime(const Run& run) { return run.seconds; }
double CpuTime(const Run& run) { return run.cpu_seconds.value_or(0); }

// With the cores to itself, a run would have taken between these two: its
// threads waited one at a time, or all at once.
double LeastAlone(const Run& run) { return run.seconds - run.waiting_seconds; }
double MostAlone(const Run& run) {
  const auto threads = static_cast<double>(std::max<uint64_t>(run.threads, 1));
  return std::clamp(CpuTime(run) / threads,
                    run.seconds - run.waiting_seconds / threads, run.seconds);
}

std::vector<double> SortedTimes(const Case& entry, Clock clock) {
  std::vector<double> times;
  times.reserve(entry.runs.size());
  for (const Run* run : entry.runs) times.push_back(clock(*run));
  std::sort(times.begin(), times.end());
  return times;
}

double Fastest(const Case& entry, Clock clock) {
  return SortedTimes(entry, clock).front();
}

// Noise only adds time, so from five repeats up the worst quarter is left out.
double Slowest(const Case& entry, Clock clock) {
  const size_t last = entry.runs.size() - 1;
  return SortedTimes(entry, clock)[last - last / 4];
}

// Whether most repeats waited for a core for a tenth of their time.
bool WasBusy(const Case& entry) {
  const auto waited = std::ranges::count_if(entry.runs, [](const Run* run) {
    return run->waiting_seconds > run->seconds / 10;
  });
  return 2 * static_cast<size_t>(waited) >= entry.runs.size();
}

}  // namespace

std::optional<std::string> DoubtSlowdown(const Case& fast, const Case& slow,
                                         Tolerance tolerance) {
  if (fast.newest().cpu != slow.newest().cpu) return "on another processor";
  if (slow.Measure(WallTime).median - fast.Measure(WallTime).median <=
      tolerance.floor) {
    return "within --floor";
  }
  if (std::min(fast.runs.size(), slow.runs.size()) < kLeastRepeats) {
    return absl::StrCat("needs ", kLeastRepeats, " repeats on each side");
  }
  const bool busy = WasBusy(fast) || WasBusy(slow);
  const double factor =
      1 + std::max(tolerance.threshold, busy ? kThresholdWhenBusy : 0);
  const auto apart = [&](Clock before, Clock after) {
    const double bar = Slowest(fast, before);
    return bar > 0 &&
           Fastest(slow, after) > std::max(bar * factor, bar + tolerance.floor);
  };
  if (apart(MostAlone, LeastAlone)) return std::nullopt;
  // Several threads that wait leave those two bounds far apart.
  if (busy && apart(CpuTime, CpuTime)) return std::nullopt;
  return busy ? "the machine was busy" : "within the noise of the repeats";
}

}  // namespace lockstep::report
