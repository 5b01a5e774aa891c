#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <lockstep/engine/executor/ledger.h>

namespace lockstep::internal {

// The messages of one step, by the number of fragments that each needs.
class Traffic {
 public:
  // Counts `count` messages of `bits` bits each.
  void AddMessages(uint64_t count, uint64_t bits, uint64_t bandwidth) {
    const uint64_t last = LastFragment(bits, bandwidth);
    if (last >= used_) Extend(last + 1);
    Ending& ending = endings_[last];
    const uint64_t tail = bits - last * bandwidth;
    ending.messages += count;
    ending.tail_bits += count * tail;
    ending.longest_tail = std::max(ending.longest_tail, tail);
  }

  // Counts nodes whose longest message, already counted, has `bits` bits.
  void AddSenders(uint64_t count, uint64_t bits, uint64_t bandwidth) {
    endings_[LastFragment(bits, bandwidth)].senders += count;
  }

  // Moves the other's counts here.
  void Absorb(Traffic& other);

  // Enters one active round per fragment in the ledger, and empties this.
  // Returns the total size in bits.
  uint64_t Flush(uint64_t bandwidth, Ledger& ledger);

  bool empty() const { return used_ == 0; }

 private:
  // The messages and senders whose last fragment has this number.
  struct Ending {
    uint64_t senders = 0;
    uint64_t messages = 0;
    uint64_t tail_bits = 0;
    uint64_t longest_tail = 0;
  };

  static uint64_t LastFragment(uint64_t bits, uint64_t bandwidth) {
    return bits <= bandwidth ? 0 : (bits - 1) / bandwidth;
  }
  [[gnu::noinline]] void Extend(size_t used);

  std::vector<Ending> endings_;  // Zero from `used_` on.
  size_t used_ = 0;
};

}  // namespace lockstep::internal
