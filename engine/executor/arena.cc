#include <cstring>
#include <utility>

#include <lockstep/engine/executor/arena.h>

namespace lockstep::internal {

Arena::Arena(NodeIndex nodes) : nodes_(nodes) {
  for (auto& bitmap : broadcasting_)
    bitmap = Buffer<uint64_t>(CeilDiv(nodes, 64));
}

void Arena::Prepare(size_t slot_size, bool letters) {
  slot_size_ = slot_size;
  for (auto& slots : slots_) {
    if (slots.size() >= nodes_ * slot_size) continue;
    slots = {};
    slots = Buffer<std::byte>(nodes_ * slot_size);
  }
  if (letters && heads_.empty()) heads_ = Buffer<uint64_t>(nodes_);
}

void Arena::Flip(StepView& view) {
  view.broadcasting_before = broadcasting_[side_].data();
  view.slots_before = slots_[side_].data();
  side_ ^= 1;
  view.side = side_;
  view.broadcasting = broadcasting_[side_].data();
  view.slots = slots_[side_].data();
  view.letters = nullptr;
  view.heads = heads_.data();
  view.ports_before = std::exchange(view.ports, {});
}

void Arena::AddBroadcasters(std::span<const Block> blocks) {
  for (const Block block : blocks) blocks_[side_].push_back(block);
}

void Arena::Retire(std::span<const Block> blocks) {
  uint64_t* broadcasting = broadcasting_[side_ ^ 1].data();
  std::byte* slots = slots_[side_ ^ 1].data();
  for (const Block block : blocks) {
    const uint64_t nodes = std::exchange(broadcasting[block], 0);
    if (slot_size_ == 0) continue;
    const size_t first = LowestBit(nodes);
    std::memset(slots + (size_t{64} * block + first) * slot_size_, 0,
                (BitsFor(nodes) - first) * slot_size_);
  }
}

}  // namespace lockstep::internal
