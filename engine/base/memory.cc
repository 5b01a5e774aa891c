#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <fstream>
#include <limits>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/process.h>
#include <lockstep/engine/base/system_limits.h>

namespace lockstep {
namespace {

constexpr std::string_view kLimitOption = "max-memory";
constexpr size_t kHugePage = size_t{2} << 20;
constexpr uint64_t kNoLimit = std::numeric_limits<uint64_t>::max();

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || \
    defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
constexpr size_t kSmallestMapping = kNoLimit;  // The sanitizers watch the heap.
#else
constexpr size_t kSmallestMapping = size_t{1} << 20;
#endif

// Finding the default limit means reading some thirty files, which takes far
// longer than a run on a tiny graph. So it waits until this much more is in use
// than when the default was asked for.
constexpr uint64_t kUnmeasuredBytes = uint64_t{1} << 20;

std::atomic<int> peak_watchers = 0;

std::atomic<uint64_t>& BytesInUse() {
  return internal::ThisProcess().bytes_in_use;
}

uint64_t FreeMemory() {
  const uint64_t free = AvailableMemory().value_or(kNoLimit / 2);
  return free - free / 32;  // Leave room for what is not counted here.
}

// The limit against which a request for `bytes` more is to be held.
uint64_t LimitFor(uint64_t bytes) {
  internal::ProcessState& process = internal::ThisProcess();
  uint64_t limit = process.byte_limit;
  if (limit != 0) return limit;
  if (bytes <= kUnmeasuredBytes &&
      BytesInUse() + bytes <= process.unmeasured_from + kUnmeasuredBytes) {
    return kNoLimit;
  }
  const uint64_t measured = BytesInUse() + FreeMemory();
  return process.byte_limit.compare_exchange_strong(limit, measured) ? measured
                                                                     : limit;
}

[[noreturn]] void FailOverLimit(uint64_t bytes, const std::string& what) {
  FailLimit(kLimitOption,
            absl::StrCat(what, " needs ", FormatBytes(bytes),
                         " of memory on top of the ", FormatBytes(BytesInUse()),
                         " in use, but the limit is ",
                         FormatBytes(LimitFor(kNoLimit)), " (",
                         Spell(kLimitOption), "; by default, what is free)"));
}

// A tail of many small pages takes longer to fault in than one huge page.
size_t MappedSize(size_t bytes) {
  static const auto kPage = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const size_t unit = bytes % kHugePage < kHugePage / 8 ? kPage : kHugePage;
  return CeilDiv(bytes, unit) * unit;
}

// Maps memory that starts on a huge page.
void* Map(size_t bytes) {
  const size_t size = MappedSize(bytes);
  void* mapping = mmap(nullptr, size + kHugePage, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;  // NOLINT(*-int-to-ptr)
  const size_t lead = -reinterpret_cast<uintptr_t>(mapping) % kHugePage;
  char* start = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(start + size, kHugePage - lead);
  madvise(start, size, MADV_HUGEPAGE);
  return start;
}

}  // namespace

void SetMemoryLimit(uint64_t bytes) {
  internal::ThisProcess().unmeasured_from = BytesInUse().load();
  internal::ThisProcess().byte_limit = bytes;
}

void SettleMemoryLimit() { LimitFor(kNoLimit); }

void RequireMemory(uint64_t bytes, const std::string& what) {
  const uint64_t limit = LimitFor(bytes);
  if (bytes > limit || BytesInUse() > limit - bytes) FailOverLimit(bytes, what);
}

bool IsOutOfMemory(const std::exception& failure) {
  const auto* ours = dynamic_cast<const Failure*>(&failure);
  return ours != nullptr && absl::IsResourceExhausted(ours->status()) &&
         OptionOf(ours->status()) == kLimitOption;
}

void* AllocateZeroed(size_t count, size_t item_size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, item_size, &bytes)) bytes = kNoLimit;
  if (bytes == 0) return nullptr;
  const uint64_t limit = LimitFor(bytes);
  if (bytes > limit) FailOverLimit(bytes, "the next step");
  const uint64_t before = BytesInUse().fetch_add(bytes);
  if (before > limit - bytes) {
    BytesInUse() -= bytes;
    FailOverLimit(bytes, "the next step");
  }
  std::atomic<uint64_t>& peak = internal::ThisProcess().peak_bytes;
  for (uint64_t seen = peak;
       seen < before + bytes &&
       !peak.compare_exchange_weak(seen, before + bytes);) {
  }
  void* memory = bytes < kSmallestMapping ? std::calloc(bytes, 1) : Map(bytes);
  if (memory == nullptr) {
    BytesInUse() -= bytes;
    FailLimit(kLimitOption, absl::StrCat("out of memory: the system refused ",
                                         FormatBytes(bytes), " more"));
  }
  return memory;
}

void Deallocate(void* memory, size_t bytes) noexcept {
  if (memory == nullptr) return;
  if (bytes < kSmallestMapping) {
    std::free(memory);
  } else {
    munmap(memory, MappedSize(bytes));
  }
  // A copy of lockstep that shares no count with this one may have made it.
  for (uint64_t seen = BytesInUse(); !BytesInUse().compare_exchange_weak(
           seen, seen - std::min<uint64_t>(seen, bytes));) {
  }
}

uint64_t PeakResidentBytes() {
  // Unlike getrusage, this leaves out what the parent held before exec.
  return ReadSystemNumber("/proc/self/status", "VmHWM:").value_or(0) * 1024;
}

uint64_t ResetPeakResidentBytes() {
  std::ofstream("/proc/self/clear_refs") << "5";
  return PeakResidentBytes();
}

AllocationPeak::AllocationPeak() : start_(BytesInUse()) {
  // The peak starts again only if nobody else is watching it.
  if (peak_watchers++ == 0) internal::ThisProcess().peak_bytes = start_;
}

AllocationPeak::~AllocationPeak() { --peak_watchers; }

uint64_t AllocationPeak::bytes() const {
  return std::max(internal::ThisProcess().peak_bytes.load(), start_) - start_;
}

std::string FormatBytes(uint64_t bytes) {
  constexpr std::array kUnits = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  if (bytes < 1024) return absl::StrCat(bytes, " bytes");
  const uint32_t power = (BitsFor(bytes) - 1) / 10;
  return absl::StrFormat(
      "%.1f %s",
      static_cast<double>(bytes) / static_cast<double>(1ULL << (10 * power)),
      kUnits[power - 1]);
}

}  // namespace lockstep
