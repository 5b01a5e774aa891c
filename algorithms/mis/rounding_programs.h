// The two programs of one rounding step, in which the nodes at one level each
// double their value or zero it. A pair of them weighs w for each set that
// holds both, plus the tail's a if they are joined.
#pragma once

#include <algorithm>
#include <span>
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
  auto widths(const Knowledge& /*known*/) const {
    return Widths(plan.degree_bits);
  }

  void Step(auto& node, Own& own, std::span<Peer> peers) const {
    const uint64_t step = node.step();
    if (step == 0) return Start(node, own, peers);
    absl::uint128 reported = 0;
    for (const auto [port, count] : node.inbox()) {
      Peer& peer = peers[port];
      if (step == 1 || step % 2 == 0) {
        reported += uint64_t{count} * peer.in_degree;
      } else {
        peer.slot = plan.coloring.Try(peer.id, (step - 3) / 2);
        peer.committed = true;
      }
    }
    if (step == 1) AddWeight(own, reported);
    step % 2 == 0 ? Decide(node, own, peers, reported)
                  : ReportConflicts(node, peers);
  }

  bool IsPartner(const Peer& peer) const { return peer.live && peer.At(level); }
  uint32_t SlotOf(const Share& share, uint64_t trial) const {
    return share.committed ? share.slot : plan.coloring.Try(share.id, trial);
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
    uint32_t members = 0;
    for (const Peer& peer : peers) {
      if (!IsPartner(peer)) continue;
      members += peer.in_my_set ? 1 : 0;
      AddWeight(own, EdgeWeight(own, peer));
    }
    for (Port port = 0; members > 1 && port < peers.size(); ++port) {
      if (IsPartner(peers[port]) && peers[port].in_my_set)
        node.Send(port, members - 1);
    }
    if (members > 1) node.WakeAt(1);
    if (own.At(level)) node.WakeAt(2);
  }

  void ReportConflicts(auto& node, std::span<const Peer> peers) const {
    const uint64_t trial = node.step() / 2;
    if (trial == plan.coloring.slots()) return;
    auto& tries = Scratch<std::vector<uint64_t>, ChooseSlots>();
    bool open = false;
    for (Port port = 0; port < peers.size(); ++port) {
      if (!peers[port].in_my_set || !IsPartner(peers[port])) continue;
      tries.push_back(uint64_t{SlotOf(peers[port], trial)} << 32 | port);
      open |= !peers[port].committed;
    }
    if (!open || tries.size() < 2) return;
    std::sort(tries.begin(), tries.end());
    for (size_t first = 0, end = 0; first < tries.size(); first = end) {
      while (end < tries.size() && tries[end] >> 32 == tries[first] >> 32)
        ++end;
      for (size_t i = first; i < end && end - first > 1; ++i) {
        const auto port = static_cast<Port>(tries[i]);
        if (!peers[port].committed)
          node.Send(port, static_cast<uint32_t>(end - first - 1));
      }
    }
    node.WakeAt(node.step() + 2);
  }

  void Decide(auto& node, Own& own, std::span<const Peer> peers,
              absl::uint128 conflict) const {
    const uint64_t trial = node.step() / 2 - 1;
    own.slot = plan.coloring.Try(own.id, trial);
    for (const Peer& peer : peers) {
      if (IsPartner(peer) && SlotOf(peer, trial) == own.slot)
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
  uint32_t level;

  uint64_t steps() const { return 2 * uint64_t{plan.coloring.slots()}; }
  auto widths(const Knowledge& /*known*/) const {
    return Widths(plan.degree_bits + plan.levels);
  }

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
      if (peer.slot > slot) own.next_slot = std::min(own.next_slot, peer.slot);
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
