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
  letters_ = letters;
  const size_t bytes = nodes_ * slot_size + 2 * kMargin;
  for (auto& side : slots()) {
    if (side.size() >= bytes) continue;
    side = {};
    side = Buffer<std::byte>(bytes);
  }
  if (letters && inboxes_.empty()) {
    inboxes_ = Buffer<BlockInboxes>(CeilDiv(nodes_, 64));
  }
}

void Arena::Flip(StepView& view) {
  view.broadcasting_before = broadcasting_[side_].data();
  view.slots_before = slots()[side_].data() + kMargin;
  side_ ^= 1;
  view.side = side_;
  view.broadcasting = broadcasting_[side_].data();
  view.slots = slots()[side_].data() + kMargin;
  view.letters = nullptr;
  view.inboxes = inboxes_.data();
  view.ports_before = std::exchange(view.ports, {});
}

void Arena::AddBroadcasters(std::span<const Block> blocks) {
  blocks_[side_].insert(blocks_[side_].end(), blocks.begin(), blocks.end());
}

void Arena::Retire(std::span<const Block> blocks) {
  uint64_t* broadcasting = broadcasting_[side_ ^ 1].data();
  std::byte* words = slots()[side_ ^ 1].data() + kMargin;
  for (const Block block : blocks) {
    const uint64_t nodes = std::exchange(broadcasting[block], 0);
    if (slot_size_ == 0 || letters_) continue;
    const size_t first = LowestBit(nodes);
    std::memset(words + (size_t{64} * block + first) * slot_size_, 0,
                (BitsFor(nodes) - first) * slot_size_);
  }
}

}  // namespace lockstep::internal
