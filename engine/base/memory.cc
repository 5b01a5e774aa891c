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

std::atomic<uint64_t> bytes_in_use = 0;
std::atomic<uint64_t> byte_limit = 0;

uint64_t FreeMemory() {
  const uint64_t free = AvailableMemory().value_or(kNoLimit / 2);
  return free - free / 32;  // Leave room for what is not counted here.
}

uint64_t Limit() {
  if (byte_limit == 0) SetMemoryLimit(0);
  return byte_limit;
}

[[noreturn]] void FailOverLimit(uint64_t bytes, const std::string& what) {
  FailLimit(
      kLimitOption,
      absl::StrCat(what, " needs ", FormatBytes(bytes),
                   " of memory on top of the ", FormatBytes(bytes_in_use),
                   " in use, but the limit is ", FormatBytes(Limit()), " (",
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
  byte_limit = bytes != 0 ? bytes : bytes_in_use + FreeMemory();
}

void RequireMemory(uint64_t bytes, const std::string& what) {
  const uint64_t limit = Limit();
  if (bytes > limit || bytes_in_use > limit - bytes) FailOverLimit(bytes, what);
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
  const uint64_t limit = Limit();
  if (bytes > limit) FailOverLimit(bytes, "the next step");
  if (bytes_in_use.fetch_add(bytes) > limit - bytes) {
    bytes_in_use -= bytes;
    FailOverLimit(bytes, "the next step");
  }
  void* memory = bytes < kSmallestMapping ? std::calloc(bytes, 1) : Map(bytes);
  if (memory == nullptr) {
    bytes_in_use -= bytes;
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
  bytes_in_use -= bytes;
}

uint64_t PeakResidentBytes() {
  // Unlike getrusage, this leaves out what the parent held before exec.
  return ReadSystemNumber("/proc/self/status", "VmHWM:").value_or(0) * 1024;
}

uint64_t ResetPeakResidentBytes() {
  std::ofstream("/proc/self/clear_refs") << "5";
  return PeakResidentBytes();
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
