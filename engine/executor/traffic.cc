#include <utility>

#include <lockstep/engine/executor/traffic.h>

namespace lockstep::internal {

void Traffic::Extend(size_t used) {
  if (endings_.size() < used) endings_.resize(used);
  used_ = used;
}

void Traffic::Absorb(Traffic& other) {
  if (other.used_ > used_) Extend(other.used_);
  for (size_t i = 0; i < other.used_; ++i) {
    const Ending theirs = std::exchange(other.endings_[i], {});
    Ending& ours = endings_[i];
    ours.senders += theirs.senders;
    ours.messages += theirs.messages;
    ours.tail_bits += theirs.tail_bits;
    ours.longest_tail = std::max(ours.longest_tail, theirs.longest_tail);
  }
  other.used_ = 0;
}

uint64_t Traffic::Flush(uint64_t bandwidth, Ledger& ledger) {
  uint64_t senders = 0;
  uint64_t messages = 0;
  for (size_t i = 0; i < used_; ++i) {
    senders += endings_[i].senders;
    messages += endings_[i].messages;
  }
  uint64_t total_bits = 0;
  for (size_t i = 0; i < used_; ++i) {
    const Ending ending = std::exchange(endings_[i], {});
    const uint64_t full = messages - ending.messages;
    const uint64_t bits = full * bandwidth + ending.tail_bits;
    ledger.NoteSends(
        {.active_nodes = senders,
         .messages = messages,
         .bits = bits,
         .max_edge_bits = full > 0 ? bandwidth : ending.longest_tail});
    total_bits += bits;
    senders -= ending.senders;
    messages = full;
  }
  used_ = 0;
  return total_bits;
}

}  // namespace lockstep::internal
