// Every large allocation comes from here, so that a run stops with a clear
// error at its memory limit instead of being killed. The limit and the count
// are per process, as memory is. All functions are thread-safe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <vector>

namespace lockstep {

// Sets the limit. 0 restores the default, which is what the machine (or the
// process's control group) has free when the memory is next needed.
void SetMemoryLimit(uint64_t bytes);

// Finds the default limit now if it is not known yet, so that the millisecond
// which that takes falls in no time that is measured.
void SettleMemoryLimit();

// Throws a limit Failure unless `bytes` more would fit. `what` names the use.
void RequireMemory(uint64_t bytes, const std::string& what);

// Whether a Failure came from this file's limit, or from the system's.
bool IsOutOfMemory(const std::exception& failure);

// Zeroed memory, on huge pages if it is large. Throws a limit Failure.
void* AllocateZeroed(size_t count, size_t item_size);
void Deallocate(void* memory, size_t bytes) noexcept;

// The most memory that the process has had resident.
uint64_t PeakResidentBytes();

// Starts that peak again from what is resident now, and returns it.
uint64_t ResetPeakResidentBytes();

// The most that AllocateZeroed has had out at once since this was made, beyond
// what it had out then. Runs on other threads add to it.
class AllocationPeak {
 public:
  AllocationPeak();
  AllocationPeak(const AllocationPeak&) = delete;
  AllocationPeak& operator=(const AllocationPeak&) = delete;
  ~AllocationPeak();

  uint64_t bytes() const;

 private:
  uint64_t start_;
};

// Such as "1.5 GiB".
std::string FormatBytes(uint64_t bytes);

template <class T>
struct CountedAllocator {
  using value_type = T;

  CountedAllocator() = default;
  template <class U>
  explicit CountedAllocator(const CountedAllocator<U>& /*other*/) {}

  // NOLINTBEGIN(bugprone-sizeof-expression): T may be a pointer.
  T* allocate(size_t count) {
    return static_cast<T*>(AllocateZeroed(count, sizeof(T)));
  }
  void deallocate(T* memory, size_t count) noexcept {
    Deallocate(memory, count * sizeof(T));
  }
  // NOLINTEND(bugprone-sizeof-expression)
  bool operator==(const CountedAllocator&) const = default;
};

// A vector that counts against the limit.
template <class T>
using CountedVector = std::vector<T, CountedAllocator<T>>;

}  // namespace lockstep
