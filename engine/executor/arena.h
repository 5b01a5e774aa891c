// The message arena: where a step's messages wait for the next step.
//
// It has two sides. In step t, nodes write side t mod 2 and read the other. A
// step has up to three stages, each a ParallelFor or plain code on one thread:
// deliver, run, retire. There are no locks, because:
//
//  1. A join separates the stages, so all that one stage writes is visible in
//     the next. No other ordering is needed: every atomic below is relaxed.
//  2. In the run stage each block of 64 nodes belongs to one task. That task
//     alone writes the block's word of every bitmap and its nodes' slots, port
//     slots, inboxes and local state. Letters and long payloads go to the
//     thread's own Workspace.
//  3. In the run stage nobody writes the side that is being read.
//  4. Words are shared only where many threads mark flags in the `mail` bitmap
//     (fetch_or), and where tasks pull parts of a hub's reduced inbox (compare
//     and swap). Both are commutative, so the outcome does not depend on the
//     threads. A few threads push flags to a bitmap each. Pushed reductions and
//     letters are dealt out by ranges of receivers; after a join, one task
//     takes each range.
//  5. A block's inboxes, `broadcasting` bits and the slots of reduced messages
//     are zero unless they are live. The retire stage zeroes exactly those of
//     the broadcasters, and the run stage the inboxes that it reads, so nothing
//     of size n is cleared per step.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/executor/diagonals.h>
#include <lockstep/engine/executor/plan.h>
#include <lockstep/engine/executor/port_slots.h>
#include <lockstep/engine/executor/workspace.h>
#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/model/knowledge.h>

namespace lockstep::internal {

// The arena and the agenda as one step sees them. Hot loops take a copy, so
// that the compiler knows that their stores leave it alone.
struct StepView {
  const ArcIndex* offsets = nullptr;
  const NodeIndex* targets = nullptr;
  ArcIndex arcs = 0;
  Block whole_blocks = 0;                // Those that have all their 64 nodes.
  const Diagonals* diagonals = nullptr;  // If they are known.
  const NodeId* ids = nullptr;           // Null if each ID is the node's index.
  const Knowledge* knowledge = nullptr;
  const SendRules* rules = nullptr;
  uint64_t hub_degree = 0;  // From here on, one node's edges are split up.

  uint64_t step = 0;
  uint64_t random_key = 0;
  bool closed = false;  // The phase's last step, which only receives.

  // From the step's plan (plan.h).
  Mode mode = Mode::kPush;
  Prefetch prefetch = Prefetch::kNone;
  // What the run stage adds to that, once it knows which nodes run. All three
  // are set in executor_stage.cc.
  bool scattered = false;   // The nodes' state is prefetched.
  bool push_early = false;  // Flags are pushed as they are sent.
  bool in_place = false;    // Only port slots are read and written.

  uint64_t* listening = nullptr;
  uint64_t* due = nullptr;
  uint64_t* mail = nullptr;

  size_t side = 0;  // The one being written.
  const uint64_t* broadcasting_before = nullptr;
  uint64_t* broadcasting = nullptr;
  const std::byte* slots_before = nullptr;
  std::byte* slots = nullptr;  // A broadcast for each node.
  // The letters by receiver, and where each block's lie.
  const std::byte* letters = nullptr;
  BlockInboxes* inboxes = nullptr;
  // In place of letters, if the step was or is dense.
  PortSlots::Side ports_before;
  PortSlots::Side ports;
  const uint32_t* reverse_arcs = nullptr;
  // On a virtual network, the first port with a signal.
  Port* signal_ports = nullptr;

  // Where reduced messages are pushed to. A node reads its inbox before it
  // broadcasts, so both take turns in the same memory.
  std::byte* pushed_inboxes() const { return slots; }
  bool pulls() const { return Pulls(mode); }
  // Whether an inbox that is read one by one looks for broadcasts on its ports.
  bool gathers_broadcasts() const {
    return mode == Mode::kMark || mode == Mode::kPull;
  }
  bool writes_slots() const { return in_place || ports.slots != nullptr; }
  // Whether inboxes must first be put together from what the neighbours hold.
  bool gathers() const { return !in_place && mode != Mode::kPush; }
  std::span<const NodeIndex> neighbors(NodeIndex node) const {
    return {targets + offsets[node], targets + offsets[node + size_t{1}]};
  }
};

inline bool TestBit(const uint64_t* words, NodeIndex node) {
  return (words[node / 64] >> (node % 64) & 1) != 0;
}

class Arena {
 public:
  explicit Arena(NodeIndex nodes);

  // Makes room for broadcasts of `slot_size` bytes, and for letters if asked.
  void Prepare(size_t slot_size, bool letters);
  // Turns the side that was written into the one that is read.
  void Flip(StepView& view);

  // Notes blocks that broadcast on the side being written.
  void AddBroadcasters(std::span<const Block> blocks);
  std::span<const Block> fresh_broadcasters() const { return blocks_[side_]; }
  // Those of the side being read.
  std::span<const Block> broadcasters() const { return blocks_[side_ ^ 1]; }
  // Zeroes some of them; then ForgetRetired drops them all.
  void Retire(std::span<const Block> blocks);
  void ForgetRetired() { blocks_[side_ ^ 1].clear(); }

 private:
  // A diagonal reads 64 slots at once, of which some may be past either end.
  static constexpr size_t kMargin = 64 * sizeof(uint64_t);

  std::array<Buffer<std::byte>, 2>& slots() {
    return letters_ ? mail_slots_ : reduced_slots_;
  }

  NodeIndex nodes_;
  size_t slot_size_ = 0;
  bool letters_ = false;
  size_t side_ = 0;
  std::array<Buffer<uint64_t>, 2> broadcasting_;
  std::array<std::vector<Block>, 2> blocks_;
  std::array<Buffer<std::byte>, 2> reduced_slots_;
  std::array<Buffer<std::byte>, 2> mail_slots_;
  Buffer<BlockInboxes> inboxes_;
};

}  // namespace lockstep::internal
