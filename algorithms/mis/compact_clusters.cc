#include <algorithm>
#include <span>
#include <string_view>
#include <utility>

#include <lockstep/algorithms/mis/compact_clusters.h>
#include <lockstep/algorithms/mis/luby.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// A cluster as it is after the pass that makes it.
struct ClusterCore {
  NodeId root;
  uint32_t neighbors;  // How many nodes it has beside the root.
};

auto CoreWidths(const Knowledge& known) {
  return Widths(known.id_bits, BitsFor(known.max_degree));
}

// The nodes that have no cluster call out, and the members count them.
struct CountFreeNeighbors {
  using Message = bool;
  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, ClusterCore& core) const {
    if (node.step() == 0) return node.Broadcast(true);
    for ([[maybe_unused]] const auto mail : node.inbox()) ++core.neighbors;
  }
};

// Members are more than two hops apart, so a node hears at most one of them.
struct TakeNeighbors {
  using Message = ClusterCore;
  uint32_t least_neighbors;
  auto widths(const Knowledge& known) const { return CoreWidths(known); }

  void Step(auto& node, ClusterCore& core, NodeId& root, Flag free) const {
    if (node.step() == 0) {
      if (core.neighbors < least_neighbors) return;
      core.root = node.id();
      node.Broadcast(core);
    }
    for (const auto [port, theirs] : node.inbox()) core = theirs;
    node.SetOutput(root, core.root);
    free = false;
  }
};

struct JoinByEdges {
  using Message = ClusterCore;
  auto widths(const Knowledge& known) const { return CoreWidths(known); }

  void Step(auto& node, const ClusterCore& core, NodeId& root) const {
    if (node.step() == 0) return node.Broadcast(core);
    // In this order, the first of the clusters with the most edges is the best.
    const auto heard = ScratchArray<uint64_t, JoinByEdges>(node.degree());
    size_t count = 0;
    for (const auto [port, theirs] : node.inbox()) {
      heard[count++] = uint64_t{theirs.neighbors} << 32 | theirs.root;
    }
    node.SetOutput(root, static_cast<NodeId>(Commonest(heard.first(count))));
  }

  // The most frequent of some values, and of several the smallest.
  static uint64_t Commonest(std::span<uint64_t> values) {
    std::sort(values.begin(), values.end());
    uint64_t best = values.front();
    size_t most = 1;
    for (size_t i = 1; i < values.size(); ++i) {
      if (values[i] != values[i - most]) continue;
      best = values[i];
      ++most;
    }
    return best;
  }
};

LubyResult MembersOf(Network& net, const MemberClusters& clusters) {
  LubyResult result = {NodeSet(net.size()), clusters.iterations};
  net.Local(
      "members", nullptr,
      [](auto& node, NodeId member, Flag is_member) {
        is_member = member == node.id();
      },
      clusters.member, result.set);
  return result;
}

}  // namespace

CompactClusters AggregateCompactly(
    Network& net, const NodeSet& candidates, const NodeSet& relays,
    bool is_plain,
    absl::FunctionRef<MemberClusters(const ClusterTask&)> choose) {
  CompactClusters clusters = {PerNode<NodeId>(net.size(), kNoMember)};
  PerNode<ClusterCore> cores(net.size());
  NodeSet free = relays;
  const auto pass = [&](std::string_view name, uint32_t least_neighbors,
                        bool by_luby) {
    const Scope phase = net.Phase(name);
    LubyResult chosen;
    net.Phase("set", AggregationRounds(net.knowledge(), 2), [&] {
      chosen = by_luby ? Luby(net, 2, candidates, /*is_output=*/false)
                       : MembersOf(net, choose({2, candidates & free, free,
                                                /*is_output=*/false}));
    });
    clusters.iterations += chosen.iterations;
    NodeSet members = std::move(chosen.set);
    net.Local(
        "forget", &members,
        [](auto& /*node*/, ClusterCore& core) { core = {}; }, cores);
    net.Run("count", CountFreeNeighbors{},
            {.budget = 1, .participants = &free, .audience = &members}, cores);
    net.Run("take", TakeNeighbors{least_neighbors},
            {.budget = 1,
             .fragment = true,
             .participants = &free,
             .starters = &members},
            cores, clusters.root, free);
    return members;
  };
  clusters.first_set = pass("first", 0, is_plain);
  clusters.second_set = pass("second", 2, false);
  const NodeSet placed = relays - free;
  net.Run("join", JoinByEdges{},
          {.budget = 1,
           .fragment = true,
           .participants = &relays,
           .starters = &placed,
           .audience = &free},
          std::as_const(cores), clusters.root);
  net.Local("sure", &free, [](auto& node) { node.ConfirmOutput(); });
  return clusters;
}

Rounds CompactRounds(const Knowledge& known) {
  const auto [root, neighbors] = CoreWidths(known);
  return (AggregationRounds(known, 2) + 1) * 2 +
         3 * known.RoundsFor(root + neighbors);
}

}  // namespace lockstep
