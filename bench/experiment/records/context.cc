#include <sched.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>

#include <absl/strings/ascii.h>
#include <absl/time/clock.h>
#include <absl/time/time.h>

#include <lockstep/bench/experiment/records/context.h>
#include <lockstep/engine/base/system_limits.h>
#include <lockstep/engine/base/vector_target.h>

namespace lockstep::experiment {

// Null unless the program's build defines it.
[[gnu::weak]] const char* ProgramCommit();

namespace {

#ifdef __clang__
constexpr const char* kCompiler = __VERSION__;
#else
constexpr const char* kCompiler = "GCC " __VERSION__;
#endif

// The processor's model where the system names it, else its architecture.
std::string Cpu() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (!line.starts_with("model name")) continue;
    line.erase(0, line.find(':') + 1);
    absl::StripAsciiWhitespace(&line);
    return line;
  }
  utsname system{};
  uname(&system);
  return system.machine;
}

uint64_t Cores() {
  cpu_set_t allowed;
  const uint64_t cores = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                             ? CPU_COUNT(&allowed)
                             : std::thread::hardware_concurrency();
  return std::min<uint64_t>(cores, CoreQuota().value_or(cores));
}

}  // namespace

const char* RecordedCommit() {
  const char* given = std::getenv("LOCKSTEP_COMMIT");
  if (given != nullptr && *given != '\0') return given;
  return ProgramCommit != nullptr ? ProgramCommit() : Commit();
}

Context Context::Now() {
  static const std::string kCpu = Cpu();
  static const uint64_t kCores = Cores();
  return {
      Version(),
      RecordedCommit(),
      Commit(),
      kCompiler,
      kCpu,
      absl::FormatTime("%Y-%m-%dT%H:%M:%SZ", absl::Now(), absl::UTCTimeZone()),
      kCores,
      std::string(VectorTarget())};
}

}  // namespace lockstep::experiment
