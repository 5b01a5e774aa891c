#include <algorithm>
#include <ctime>
#include <filesystem>
#include <fstream>

#include <lockstep/bench/experiment/system/processor_time.h>

namespace lockstep::experiment {
namespace {

std::optional<double> WaitingSeconds() {
  std::optional<double> seconds;
  std::error_code ignored;
  for (const auto& thread :
       std::filesystem::directory_iterator("/proc/self/task", ignored)) {
    double running = 0;  // Nanoseconds, and up to a tick behind.
    double waiting = 0;
    if (std::ifstream(thread.path() / "schedstat") >> running >> waiting) {
      seconds = seconds.value_or(0) + waiting / 1e9;
    }
  }
  return seconds;
}

}  // namespace

ProcessorTime ProcessorTime::SoFar(bool with_waiting) {
  ProcessorTime time;
  if (with_waiting) time.waiting = WaitingSeconds();
  time.running = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  return time;
}

ProcessorTime ProcessorTime::Since(const ProcessorTime& start) const {
  ProcessorTime time = {running - start.running};
  // A thread that ends takes its count with it.
  if (waiting && start.waiting) {
    time.waiting = std::max(0.0, *waiting - *start.waiting);
  }
  return time;
}

}  // namespace lockstep::experiment
