// The two programs of one rounding step, in which the nodes at one level each
// double their value or zero it. A pair of them weighs w for each set that
// holds both, plus the tail's a if they are joined. The colouring passes over
// pairs with equal names.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include <lockstep/algorithms/mis/rounding_state.h>
#include <lockstep/algorithms/trees/scratch.h>
#include <lockstep/engine/model/message.h>

namespace lockstep::rounding {

inline uint64_t EdgeWeight(const Own& own, const Peer& peer) {
  return peer.outward ? own.demand : peer.demand;
}

// In step 0 each node tells the members of its set how many partners they have
// in it. In step 2t + 1 it tells them their conflicts in trial t, and in step
// 2t + 2 they commit or not. A count of 0 is not sent.
struct ChooseSlots {
  using Message = uint32_t;
  Plan plan;
  uint32_t level;

  uint64_t steps() const { return 2 * uint64_t{plan.coloring.slots()} + 1; }
  uint32_t bits() const { return plan.degree_bits; }
  auto widths(const Knowledge& /*known*/) const { return Widths(bits()); }

  void Step(auto& node, Own& own, std::span<Peer> peers) const {
    const uint64_t step = node.step();
    if (step == 0) return Start(node, own, peers);
    absl::uint128 reported = 0;
    for (const auto [port, count] : node.inbox()) {
      Peer& peer = peers[port];
      if (step == 1 || step % 2 == 0) {
        reported += uint64_t{count} * peer.in_degree;
      } else {
        peer.slot = Try(peer, (step - 3) / 2);
        peer.committed = true;
      }
    }
    if (step == 1) AddWeight(own, reported);
    step % 2 == 0 ? Decide(node, own, peers, reported)
                  : ReportConflicts(node, peers);
  }

  bool IsPartner(const Peer& peer) const { return peer.live && peer.At(level); }
  uint16_t Try(const Share& share, uint64_t trial) const {
    return static_cast<uint16_t>(plan.coloring.Try(share.name, trial));
  }
  uint16_t SlotOf(const Share& share, uint64_t trial) const {
    return share.committed ? share.slot : Try(share, trial);
  }
  static absl::uint128 Weight(const Own& own) {
    return absl::MakeUint128(own.pair_weight_high, own.pair_weight_low);
  }
  static void AddWeight(Own& own, absl::uint128 weight) {
    weight += Weight(own);
    own.pair_weight_high = absl::Uint128High64(weight);
    own.pair_weight_low = absl::Uint128Low64(weight);
  }

  void Start(auto& node, Own& own, std::span<Peer> peers) const {
    for (const Peer& peer : peers) {
      if (IsPartner(peer) && peer.name != own.name)
        AddWeight(own, EdgeWeight(own, peer));
    }
    if (ReportSharers(node, peers, [](const Peer&) { return uint16_t{0}; }))
      node.WakeAt(1);
    if (own.At(level)) node.WakeAt(2);
  }

  void ReportConflicts(auto& node, std::span<const Peer> peers) const {
    const uint64_t trial = node.step() / 2;
    if (trial == plan.coloring.slots()) return;
    if (ReportSharers(node, peers,
                      [&](const Peer& peer) { return SlotOf(peer, trial); }))
      node.WakeAt(node.step() + 2);
  }

  // Tells each uncommitted member of the set how many others have its slot
  // under another name. Returns whether there may be more to tell later.
  bool ReportSharers(auto& node, std::span<const Peer> peers,
                     const auto& slot_of) const {
    // The slot and then the name, and the port.
    auto& tries = Scratch<std::vector<std::pair<uint64_t, Port>>>();
    bool open = false;
    for (Port port = 0; port < peers.size(); ++port) {
      const Peer& peer = peers[port];
      if (!peer.in_my_set || !IsPartner(peer)) continue;
      tries.emplace_back(uint64_t{slot_of(peer)} << 32 | peer.name, port);
      open |= !peer.committed;
    }
    if (!open || tries.size() < 2) return false;
    std::sort(tries.begin(), tries.end());
    const auto run_end = [&](size_t first, uint32_t shift) {
      size_t end = first;
      while (end < tries.size() &&
             tries[end].first >> shift == tries[first].first >> shift)
        ++end;
      return end;
    };
    for (size_t i = 0; i < tries.size();) {
      const size_t slot_end = run_end(i, 32);
      for (const size_t in_slot = slot_end - i; i < slot_end;) {
        const size_t name_end = run_end(i, 0);
        for (const size_t others = in_slot - (name_end - i); i < name_end;
             ++i) {
          if (others != 0 && !peers[tries[i].second].committed)
            node.Send(tries[i].second, static_cast<uint32_t>(others));
        }
      }
    }
    return true;
  }

  void Decide(auto& node, Own& own, std::span<const Peer> peers,
              absl::uint128 conflict) const {
    const uint64_t trial = node.step() / 2 - 1;
    own.slot = Try(own, trial);
    for (const Peer& peer : peers) {
      if (IsPartner(peer) && peer.name != own.name &&
          SlotOf(peer, trial) == own.slot)
        conflict += EdgeWeight(own, peer);
    }
    own.committed = plan.coloring.Commits(conflict, Weight(own));
    // To go past the last trial would be past the budget, and so an error.
    own.committed ? node.Broadcast(0) : node.WakeAt(node.step() + 2);
  }
};

// In step 2t each node tells the members of its set in slot t the sum of the
// set's values. In step 2t + 1 they decide, on old values, and say how.
struct SweepSlots {
  using Message = uint64_t;
  Plan plan;
  uint32_t slots;
  uint32_t level;

  uint64_t steps() const { return 2 * uint64_t{slots}; }
  uint32_t bits() const { return plan.degree_bits + plan.levels; }
  auto widths(const Knowledge& /*known*/) const { return Widths(bits()); }

  void Step(auto& node, Own& own, std::span<Peer> peers) const {
    const uint64_t step = node.step();
    if (step % 2 == 1) return Decide(node, own, peers);
    for (const auto [port, doubles] : node.inbox())
      Apply(peers[port], doubles != 0);
    if (step == 0 && own.At(level)) node.WakeAt(2 * uint64_t{own.slot} + 1);
    if (step == 0 || step == 2 * uint64_t{own.next_slot})
      ReportSum(node, own, peers);
  }

  static void Apply(Share& share, bool doubles) {
    share.zeroed = !doubles;
    share.committed = false;
    ++share.level;
  }

  void ReportSum(auto& node, Own& own, std::span<const Peer> peers) const {
    const uint64_t slot = node.step() / 2;
    uint64_t sum = 0;
    for (const Peer& peer : peers) sum += peer.in_my_set ? peer.value() : 0;
    own.next_slot = ~0U;
    for (Port port = 0; port < peers.size(); ++port) {
      const Peer& peer = peers[port];
      if (!peer.in_my_set || !peer.At(level)) continue;
      if (peer.slot == slot) node.Send(port, sum);
      if (peer.slot > slot)
        own.next_slot = std::min<uint32_t>(own.next_slot, peer.slot);
    }
    if (own.next_slot != ~0U) node.WakeAt(2 * uint64_t{own.next_slot});
  }

  // Doubles if a >= (2 - i/L) * cost, where this is step i of L.
  void Decide(auto& node, Own& own, std::span<const Peer> peers) const {
    absl::uint128 cost = 0;
    for (const auto [port, sum] : node.inbox())
      cost += absl::uint128(sum - own.value()) * peers[port].in_degree;
    for (const Peer& peer : peers) {
      if (peer.live)
        cost += absl::uint128(EdgeWeight(own, peer)) * peer.value();
    }
    const bool doubles =
        (absl::uint128(own.demand) << static_cast<int>(plan.levels)) *
            plan.levels >=
        cost * (2 * plan.levels - level - 1);
    Apply(own, doubles);
    node.Broadcast(doubles ? 1 : 0);
  }
};

}  // namespace lockstep::rounding
