// The node programs of one level of local rounding, in which every node that
// has the smallest value doubles it or sets it to zero. rounding_state.h
// defines the terms: value, set, in-degree and demand.
//
// Two nodes get in each other's way if both end up marked, and they are
// neighbours or members of the same set. Such a pair has a weight, which says
// how much progress it would spoil. Suppose that u and v are both in the set of
// a node with in-degree 3, and that an edge points from u, whose demand is 5,
// to v. Then their pair weighs 3 + 5. In general, a pair weighs the in-degree
// of each node whose set holds both. If an edge joins the two, it also weighs
// the demand of the one that the edge points away from.
//
// A node's best choice depends on the choices of those that it is paired with.
// So the nodes take turns, called slots. ChooseSlots assigns them so that the
// pairs within one slot have little weight, and SweepSlots goes through them.
// ChooseSlots tells nodes apart by their names, and so passes over a pair whose
// names are equal; the renaming that made them equal has accounted for it.
#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include <lockstep/algorithms/mis/rounding_state.h>
#include <lockstep/algorithms/trees/scratch.h>
#include <lockstep/engine/model/message.h>

namespace lockstep::rounding {

// The standings of a node's neighbours, by port.
using Standings = std::span<const Standing>;

// An edge weighs the demand of the node that it points away from.
inline uint64_t EdgeWeight(const Own& own, const Peer& peer,
                           const Standing& standing) {
  return peer.outward ? own.demand : standing.demand;
}

// Gives every node at the level a slot, by the trials of coloring/defective.h.
// Two nodes at the level that form a pair are called partners.
//
// A node knows the weights of its edges, but only the owner of a set knows who
// else is in it. So in step 0 each node tells the members of its set how many
// partners they have there. In step 2t + 1 it tells them how many of those
// partners share the slot that they try in trial t, and in step 2t + 2 they
// commit to that slot or try again. A count of 0 is not sent.
struct ChooseSlots {
  using Message = uint32_t;
  Plan plan;
  uint32_t level;

  uint64_t steps() const { return 2 * uint64_t{plan.coloring.slots()} + 1; }
  uint32_t bits() const { return plan.degree_bits; }
  auto widths(const Knowledge& /*known*/) const { return Widths(bits()); }

  void Step(auto& node, Own& own, std::span<Peer> peers,
            Standings standings) const {
    const uint64_t step = node.step();
    if (step == 0) return Start(node, own, peers, standings);
    absl::uint128 reported = 0;
    for (const auto [port, count] : node.inbox()) {
      Peer& peer = peers[port];
      if (step == 1 || step % 2 == 0) {
        reported += uint64_t{count} * standings[port].in_degree;
      } else {
        peer.slot = Try(peer, (step - 3) / 2);
        peer.committed = true;
      }
    }
    if (step == 1) AddWeight(own, reported);
    step % 2 == 0 ? Decide(node, own, peers, standings, reported)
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

  // The weight of the edges to the partners of other names that pass a test.
  absl::uint128 EdgesTo(const Own& own, std::span<const Peer> peers,
                        Standings standings, const auto& counts) const {
    absl::uint128 weight = 0;
    for (Port port = 0; port < peers.size(); ++port) {
      const Peer& peer = peers[port];
      if (IsPartner(peer) && peer.name != own.name && counts(peer))
        weight += EdgeWeight(own, peer, standings[port]);
    }
    return weight;
  }

  void Start(auto& node, Own& own, std::span<const Peer> peers,
             Standings standings) const {
    own.pair_weight_high = own.pair_weight_low = 0;
    AddWeight(own,
              EdgesTo(own, peers, standings, [](const Peer&) { return true; }));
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
    struct Attempt {
      uint64_t key;  // The slot and then the name.
      Port port;
    };
    auto tries = ScratchArray<Attempt>(peers.size());
    size_t count = 0;
    bool open = false;
    for (Port port = 0; port < peers.size(); ++port) {
      const Peer& peer = peers[port];
      if (!peer.in_my_set || !IsPartner(peer)) continue;
      tries[count++] = {uint64_t{slot_of(peer)} << 32 | peer.name, port};
      open |= !peer.committed;
    }
    if (!open || count < 2) return false;
    tries = tries.first(count);
    // Two need no order.
    if (count > 2) std::ranges::sort(tries, {}, &Attempt::key);
    const auto run_end = [&](size_t first, uint32_t shift) {
      size_t end = first;
      while (end < tries.size() &&
             tries[end].key >> shift == tries[first].key >> shift)
        ++end;
      return end;
    };
    for (size_t i = 0; i < tries.size();) {
      const size_t slot_end = run_end(i, 32);
      for (const size_t in_slot = slot_end - i; i < slot_end;) {
        const size_t name_end = run_end(i, 0);
        for (const size_t others = in_slot - (name_end - i); i < name_end;
             ++i) {
          if (others != 0 && !peers[tries[i].port].committed)
            node.Send(tries[i].port, static_cast<uint32_t>(others));
        }
      }
    }
    return true;
  }

  void Decide(auto& node, Own& own, std::span<const Peer> peers,
              Standings standings, absl::uint128 conflict) const {
    const uint64_t trial = node.step() / 2 - 1;
    own.slot = Try(own, trial);
    conflict += EdgesTo(own, peers, standings, [&](const Peer& peer) {
      return SlotOf(peer, trial) == own.slot;
    });
    own.committed = plan.coloring.Commits(conflict, Weight(own));
    // To go past the last trial would be past the budget, and so an error.
    own.committed ? node.Broadcast(0) : node.WakeAt(node.step() + 2);
  }
};

// Lets the nodes at the level decide, one slot after another. In step 2t each
// node tells the members of its set that have slot t the sum of the set's
// values. In step 2t + 1 those members double or zero their value, and tell
// their neighbours which. Nodes of one slot decide at once, so each goes by the
// others' old values.
struct SweepSlots {
  using Message = uint64_t;
  Plan plan;
  uint32_t slots;
  uint32_t level;

  uint64_t steps() const { return 2 * uint64_t{slots}; }
  // A sum is sent in units of the current level's value, which divides every
  // value that is left. In those units the set started with less than
  // 2^(L - 1), and each of its at most 2^(L - 2) members has gained at most 2.
  uint32_t bits() const { return plan.levels; }
  auto widths(const Knowledge& /*known*/) const { return Widths(bits()); }

  void Step(auto& node, Own& own, std::span<Peer> peers,
            Standings standings) const {
    const uint64_t step = node.step();
    if (step % 2 == 1) {
      Decide(node, own, peers, standings);
      return node.Broadcast(own.zeroed ? 0 : 1);
    }
    for (const auto [port, doubles] : node.inbox())
      Apply(peers[port], doubles != 0);
    if (step == 0 && own.At(level)) node.WakeAt(2 * uint64_t{own.slot} + 1);
    if (step != 0 && !HasMemberIn(step / 2, peers)) return;
    const uint32_t next_slot = ReportSum(node, step / 2, peers);
    if (next_slot != slots) node.WakeAt(2 * uint64_t{next_slot});
  }

  bool HasMemberIn(uint64_t slot, std::span<const Peer> peers) const {
    return std::any_of(peers.begin(), peers.end(), [&](const Peer& peer) {
      return peer.slot == slot && peer.in_my_set && peer.At(level);
    });
  }

  static void Apply(Share& share, bool doubles) {
    share.zeroed = !doubles;
    share.committed = false;
    ++share.level;
  }

  // Returns the next slot in which the set has a member, or `slots`.
  uint32_t ReportSum(auto& node, uint64_t slot,
                     std::span<const Peer> peers) const {
    uint64_t sum = 0;
    for (const Peer& peer : peers) sum += peer.in_my_set ? peer.value() : 0;
    uint32_t next_slot = slots;
    for (Port port = 0; port < peers.size(); ++port) {
      const Peer& peer = peers[port];
      if (!peer.in_my_set || !peer.At(level)) continue;
      if (peer.slot == slot) node.Send(port, sum >> level);
      if (peer.slot > slot)
        next_slot = std::min<uint32_t>(next_slot, peer.slot);
    }
    return next_slot;
  }

  // The node doubles its value if its demand is at least (2 - i/L) times the
  // cost of its pairs, where this level is the i-th of L. The factor falls from
  // level to level, which pays for the pairs that decide in the same slot.
  void Decide(auto& node, Own& own, std::span<const Peer> peers,
              Standings standings) const {
    absl::uint128 cost = 0;
    for (const auto [port, sum] : node.inbox())
      cost += absl::uint128((sum << level) - own.value()) *
              standings[port].in_degree;
    for (Port port = 0; port < peers.size(); ++port) {
      const Peer& peer = peers[port];
      if (!peer.live) continue;
      cost +=
          absl::uint128(EdgeWeight(own, peer, standings[port])) * peer.value();
    }
    const bool doubles =
        (absl::uint128(own.demand) << static_cast<int>(plan.levels)) *
            plan.levels >=
        cost * (2 * plan.levels - level - 1);
    Apply(own, doubles);
  }
};

// The two steps of one slot of SweepSlots, each as a phase of its own. All
// steps of a phase take as long as its widest message, so this lets the one-bit
// decisions travel faster than the sums. It wakes the nodes once for each slot,
// and so suits only a sweep with few slots.
struct TellSums {
  using Message = uint64_t;
  SweepSlots sweep;
  uint32_t slot;

  auto widths(const Knowledge& known) const { return sweep.widths(known); }

  void Step(auto& node, Own& own, std::span<Peer> peers, Standings standings,
            Flag decided) const {
    if (node.step() == 1) {
      sweep.Decide(node, own, peers, standings);
      decided = true;
      return;
    }
    if (own.At(sweep.level) && own.slot == slot) node.WakeAt(1);
    if (sweep.HasMemberIn(slot, peers)) sweep.ReportSum(node, slot, peers);
  }
};
struct TellDecisions {
  using Message = bool;
  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, const Own& own, std::span<Peer> peers) const {
    if (node.step() == 0) return node.Broadcast(!own.zeroed);
    for (const auto [port, doubles] : node.inbox())
      SweepSlots::Apply(peers[port], doubles);
  }
};

}  // namespace lockstep::rounding
