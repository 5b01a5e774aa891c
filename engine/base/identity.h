#pragma once

#include <atomic>
#include <cstdint>

namespace lockstep::internal {

// Tells an array from an earlier one at the same address. A copy gets a new
// number, and a move keeps the old. It takes no part in comparisons.
class Identity {
 public:
  Identity() = default;
  Identity(const Identity& /*other*/) {}
  Identity(Identity&&) = default;
  Identity& operator=(const Identity& /*other*/) { return *this = Identity(); }
  Identity& operator=(Identity&&) = default;

  uint64_t number() const { return number_; }
  bool operator==(const Identity& /*other*/) const { return true; }

 private:
  static inline std::atomic<uint64_t> last_ = 0;
  uint64_t number_ = last_.fetch_add(1, std::memory_order_relaxed) + 1;
};

}  // namespace lockstep::internal
