// The three ways in which messages reach an inbox. Each has a delivery half,
// which pushes a sparse step's broadcasts to their receivers, and an inbox,
// which a node opens in the run stage. In a dense step nothing is pushed, and
// the inbox pulls from the neighbours' slots instead.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>

#include <lockstep/engine/executor/batch.h>

namespace lockstep::internal {

// Pushes the broadcasts of the nodes in some blocks, or that of one hub to some
// of its neighbours. `shared` says whether other threads are pushing too.
struct Delivery {
  void (*push)(const StepView&, std::span<const Block>, bool shared,
               Workspace&);
  void (*push_part)(const StepView&, NodeIndex hub,
                    std::span<const NodeIndex> receivers, Workspace&);
  // Takes one message that a Carrier brought, or that was sifted. The caller
  // owns the node's block.
  void (*accept)(const StepView&, NodeIndex, Port, const std::byte* stored,
                 Workspace&);
  // If set, a shared push goes to each workspace's `bins`, and this empties
  // one.
  void (*drain)(const StepView&, std::span<const std::byte>);
  size_t slot_size;
  MessageKind kind;
  bool beeps = false;  // Flags that do not tell their port.

  constexpr bool letters() const { return kind == MessageKind::kLetter; }
  constexpr bool flags() const { return kind == MessageKind::kFlag; }
};

template <bool kShared>
void MarkMail(const StepView& view, NodeIndex node, Workspace& workspace) {
  uint64_t& word = view.mail[node / 64];
  const uint64_t bit = uint64_t{1} << (node % 64);
  uint64_t before = 0;
  if constexpr (kShared) {
    const std::atomic_ref shared(word);
    if ((shared.load(std::memory_order_relaxed) & bit) != 0) return;
    before = shared.fetch_or(bit, std::memory_order_relaxed);
  } else {
    before = word;
    word = before | bit;
  }
  workspace.mailed_blocks.Add(node / 64, before == 0);
}

// Builds a Delivery's two functions from Channel::PushTo.
template <class Channel>
struct Pusher {
  template <bool kShared>
  [[gnu::flatten]] static void PushBlocks(const StepView view,
                                          std::span<const Block> blocks,
                                          Workspace& workspace) {
    const auto push = [&](NodeIndex sender) {
      const auto receivers = view.neighbors(sender);
      if (kShared && receivers.size() >= view.hub_degree) {
        workspace.hubs.push_back(sender);
      } else {
        Channel::template PushTo<kShared>(view, sender, receivers, workspace);
      }
    };
    const auto senders = [&](Block block) {
      return view.broadcasting_before[block];
    };
    while (view.prefetch == Prefetch::kRows && !blocks.empty()) {
      const Batch batch(blocks, senders);
      batch.PrefetchRows(view);
      for (const NodeIndex sender : batch.nodes()) push(sender);
    }
    for (const Block block : blocks) {
      for (uint64_t rest = senders(block); rest != 0; rest &= rest - 1) {
        push(64 * block + LowestBit(rest));
      }
    }
  }

  static void Push(const StepView& view, std::span<const Block> blocks,
                   bool shared, Workspace& workspace) {
    if (shared) return PushBlocks<true>(view, blocks, workspace);
    PushBlocks<false>(view, blocks, workspace);
  }

  static void PushPart(const StepView& view, NodeIndex hub,
                       std::span<const NodeIndex> receivers,
                       Workspace& workspace) {
    Channel::template PushTo<true>(view, hub, receivers, workspace);
  }
};

// How a node came to be looked at.
struct Arrival {
  NodeIndex node;
  bool marked;  // Its `mail` bit was set.
  std::span<const std::byte> letters;
};

}  // namespace lockstep::internal
