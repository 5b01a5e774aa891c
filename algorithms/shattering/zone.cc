#include <utility>

#include <lockstep/algorithms/shattering/zone.h>

namespace lockstep {
namespace {

struct ReachOut {
  using Message = Beep;
  uint64_t k;

  void Step(auto& node, Flag reached, Flag halfway) const {
    reached = true;
    halfway = 2 * node.step() == k;
    if (node.step() < k / 2) node.Broadcast({});
    node.Halt();
  }
};

struct SpreadTokens {
  struct Message {
    NodeId token;
    bool rim;
  };
  uint64_t hops;
  ZoneFlood::Keep keep;

  auto widths(const Knowledge& known) const { return Widths(known.id_bits, 1); }

  void Step(auto& node, bool rim, NodeId& token, TreeSeat& seat,
            Flag seated) const {
    const bool first = keep == ZoneFlood::Keep::kFirst;
    Port parent = kNoPort;
    if (node.step() == 0) {
      token = first ? node.id()
                    : static_cast<NodeId>(Scramble(
                          node.id(), node.knowledge().stored_id_bits()));
    }
    for (const auto [port, message] : node.inbox()) {
      if ((rim && message.rim) || (seated && message.token >= token)) continue;
      token = message.token;
      parent = port;
      seated = true;
    }
    if (node.step() != 0 && parent == kNoPort) return;
    seated = true;
    seat = {parent, static_cast<uint32_t>(node.step())};
    if (node.step() < hops) node.Broadcast({token, rim});
    if (first) node.Halt();
  }
};

// If a node gave a token up, the parent of the topmost such node complains.
struct CompareTokens {
  struct Message {
    NodeId token;
    bool seated;
    bool rim;
  };

  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits, 1, 1);
  }

  void Step(auto& node, bool rim, NodeId token, bool seated, TreeSeat& seat,
            Flag leader, Flag complains) const {
    if (node.step() == 0) {
      leader = seated && seat.level == 0;
      return node.Broadcast({token, seated, rim});
    }
    for (const auto [port, message] : node.inbox()) {
      if ((rim && message.rim) || (message.seated && message.token == token))
        continue;
      complains = true;
      if (port == seat.parent) seat.parent = kNoPort;
    }
  }
};

}  // namespace

Zone FormZone(Network& net, uint64_t k, const NodeSet& undecided,
              const NodeSet& rulers, const NodeSet& paths) {
  Zone zone = {NodeSet(net.size()), NodeSet(net.size()), rulers};
  net.Run("zone", ReachOut{k}, {.budget = k / 2, .starters = &undecided},
          zone.nodes, zone.rim);
  zone.nodes |= paths;
  zone.rim -= paths;
  return zone;
}

ZoneFlood FloodZone(Network& net, std::string_view name, const Zone& zone,
                    const NodeSet& sources, uint64_t hops,
                    ZoneFlood::Keep keep) {
  ZoneFlood flood = {{net, hops}, PerNode<NodeId>(net.size())};
  net.Run(name, SpreadTokens{hops, keep}, {hops, true, &zone.nodes, &sources},
          zone.rim, flood.tokens, flood.trees.seats, flood.trees.nodes);
  return flood;
}

Rounds FloodZoneRounds(const Knowledge& known, uint64_t hops) {
  return Rounds(hops) * known.RoundsFor(known.id_bits + 1);
}

Clusters ElectLeaders(Network& net, const Zone& zone, uint64_t radius,
                      const NodeSet& undecided) {
  ZoneFlood flood = FloodZone(net, "elect", zone, zone.rulers, radius,
                              ZoneFlood::Keep::kLeast);
  DisjointTrees& trees = flood.trees;
  NodeSet leaders(net.size());
  NodeSet complainers(net.size());
  net.Run("compare", CompareTokens{},
          {.budget = 1,
           .fragment = true,
           .participants = &zone.nodes,
           .audience = &trees.nodes},
          zone.rim, std::as_const(flood.tokens), std::as_const(trees.nodes),
          trees.seats, leaders, complainers);
  NodeSet members = undecided & trees.nodes;
  return {std::move(trees), std::move(leaders), std::move(members),
          std::move(complainers)};
}

Rounds ElectionRounds(const Knowledge& known, uint64_t radius) {
  return FloodZoneRounds(known, radius) + known.RoundsFor(known.id_bits + 2);
}

}  // namespace lockstep
