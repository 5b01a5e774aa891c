#include <pthread.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <string_view>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
constexpr bool __libc_single_threaded = false;
#endif

#include <tbb/info.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/process.h>
#include <lockstep/engine/base/system_limits.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/base/thread_limits.h>

namespace lockstep {
namespace {

std::string_view Variable(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? text : "";
}

size_t CapOf(bool heed_openmp) {
  uint64_t cap = 0;
  if (const auto own = Variable("LOCKSTEP_THREADS"); !own.empty()) {
    cap = ParseWholeNumber(own).value_or(0);
    if (cap == 0) {
      FailInput("LOCKSTEP_THREADS must be a positive whole number, not " +
                Quoted(own));
    }
  } else if (heed_openmp) {
    // It may list a number for each level of nesting.
    const std::string_view list = Variable("OMP_NUM_THREADS");
    cap = ParseWholeNumber(list.substr(0, list.find(','))).value_or(0);
  }
  return std::min<uint64_t>(cap != 0 ? cap : kMaxThreads,
                            CoreQuota().value_or(kMaxThreads));
}

// The host may have used oneTBB itself, so any thread of the parent counts.
std::atomic<bool> parent_had_threads = false;
[[maybe_unused]] const int kForkHandlers = pthread_atfork(
    [] { parent_had_threads = !__libc_single_threaded; }, nullptr,
    [] {
      if (parent_had_threads) internal::ThisProcess().forked = true;
    });

}  // namespace

size_t LibraryThreadCap() {
  static const size_t kCap = CapOf(/*heed_openmp=*/true);
  return kCap;
}

size_t ProgramThreads() {
  return std::min(CapOf(/*heed_openmp=*/false),
                  static_cast<size_t>(tbb::info::default_concurrency()));
}

void AllowThreadsAfterFork() { internal::ThisProcess().forked = false; }

}  // namespace lockstep
