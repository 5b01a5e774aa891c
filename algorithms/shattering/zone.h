// The part of G in which post-shattering works, and the election that makes one
// cluster of a component of small radius.
#pragma once

#include <cstdint>
#include <string_view>

#include <lockstep/algorithms/shattering/clusters.h>

namespace lockstep {

// It holds every path of up to k edges between undecided nodes, and a path from
// each of those to a ruler. So undecided nodes in different components of the
// zone are more than k apart.
struct Zone {
  NodeSet nodes;
  // For even k, the nodes that are in the zone only for being exactly k/2 hops
  // from an undecided one. Two of them do not count as neighbours.
  NodeSet rim;
  NodeSet rulers;
};

// `paths` lead from the undecided nodes to `rulers`. Takes k/2 rounds.
Zone FormZone(Network& net, uint64_t k, const NodeSet& undecided,
              const NodeSet& rulers, const NodeSet& paths);

// The trees along which tokens spread in the zone, and each node's token.
struct ZoneFlood {
  enum class Keep {
    kFirst,  // The source's ID: the first to arrive, the least on a tie.
    kLeast,  // The least so far, of the sources' scrambled IDs.
  };
  DisjointTrees trees;
  PerNode<NodeId> tokens;
};
ZoneFlood FloodZone(Network& net, std::string_view name, const Zone& zone,
                    const NodeSet& sources, uint64_t hops,
                    ZoneFlood::Keep keep);
Rounds FloodZoneRounds(const Knowledge& known, uint64_t hops);

// The rulers flood `radius` hops, and those that hear of none better lead a
// cluster. Its tree has no complainer exactly if it spans its component.
Clusters ElectLeaders(Network& net, const Zone& zone, uint64_t radius,
                      const NodeSet& undecided);
Rounds ElectionRounds(const Knowledge& known, uint64_t radius);

}  // namespace lockstep
