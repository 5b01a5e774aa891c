// Small plugins, one for each part of the node API. docs/reference.md quotes
// some.
#include <algorithm>
#include <bit>
#include <span>
#include <string>
#include <utility>

#include <lockstep/plugin.h>

namespace {

using namespace lockstep;

Output Table(std::string name, PerNode<uint64_t> values) {
  Output output;
  output.columns.push_back(
      Column::Wide(std::move(name), std::move(values).Release()));
  return output;
}

// Each node picks a neighbour of the highest degree, and tells it so.
struct Pick {
  struct Message {
    uint32_t degree;
    bool picked;
  };
  auto widths(const Knowledge& known) const {
    return Widths(BitsFor(known.max_degree), 1);
  }

  void Step(auto& node, std::span<bool> edges) const {
    if (node.step() == 0) return node.Broadcast({node.degree(), false});
    Port best = kNoPort;
    uint32_t highest = 0;
    for (const auto [port, message] : node.inbox()) {
      if (message.picked) node.SetOutput(edges[port], true);
      if (message.degree <= highest) continue;
      highest = message.degree;
      best = port;
    }
    if (best == kNoPort) return;
    node.SetOutput(edges[best], true);
    node.Send(best, {0, true});
  }
};

Output PickEdges(Network& net, const Input& /*input*/) {
  PerPort<bool> edges = net.NewPerPort<bool>();
  net.Run("pick", Pick{}, {.budget = 2}, edges);
  return {.edges = EdgeSet{std::move(edges).Release()}};
}

const Registration kPick({.name = "pick",
                          .takes_subset = false,
                          .run = PickEdges});

// The smallest ID so far, passed on by one hop.
struct Smallest {
  using Message = NodeId;
  using Reduction = Minimum<NodeId>;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, uint64_t& least, Flag news) const {
    if (node.step() == 0) {
      if (news) node.Broadcast(static_cast<NodeId>(least));
      news = false;
    } else if (node.inbox() < least) {
      node.SetOutput(least, node.inbox());
      news = true;
    }
  }
};

Output SmallestNearby(Network& net, const Input& input) {
  PerNode<uint64_t> least(net.size());
  net.Local(
      "start", nullptr, [](auto& node, uint64_t& own) { own = node.id(); },
      least);
  NodeSet news = NodeSet::All(net.size());
  net.Repeat(input.arguments.Get(kPower), [&](uint64_t /*iteration*/) {
    net.Run("hop", Smallest{}, {.budget = 1}, least, news);
    return !news.Empty();
  });
  net.Local("sure", nullptr, [](auto& node) { node.ConfirmOutput(); });
  return Table("least", std::move(least));
}

const Registration kSmallest({.name = "smallest",
                              .parameters = {kPower},
                              .takes_subset = false,
                              .run = SmallestNearby});

// Each node draws a ticket, and wins unless a neighbour has a smaller one.
struct Lottery {
  using Message = uint64_t;
  using Reduction = Minimum<uint64_t>;
  static constexpr bool kRunsInBlocks = true;
  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits + 8);
  }

  void Step(auto& node, auto&& ticket, auto wins) const {
    if (node.step() == 0) {
      const uint32_t id_bits = node.knowledge().stored_id_bits();
      ticket = node.random().Bits(8) << id_bits | node.id();
      node.SetOutput(wins, true);
      node.Broadcast(ticket);
    } else {
      node.Where(node.inbox() < ticket, [&] { node.SetOutput(wins, false); });
    }
  }
};

Output DrawLots(Network& net, const Input& /*input*/) {
  PerNode<uint64_t> tickets(net.size());
  NodeSet winners(net.size());
  net.Run("lottery", Lottery{}, {.budget = 1, .fragment = true}, tickets,
          winners);
  return {.set = std::move(winners)};
}

const Registration kLottery({.name = "lottery",
                             .takes_subset = false,
                             .run = DrawLots});

// Each node learns its neighbours' IDs, and then their lists of neighbours.
struct Triangles {
  using Message = Payload;
  uint64_t max_bits(const Knowledge& known) const {
    return std::max<uint64_t>(known.max_degree, 1) * known.id_bits;
  }

  void Step(auto& node, List<uint64_t> ids, uint64_t& triangles) const {
    const uint32_t width = node.knowledge().id_bits;
    if (node.step() == 0) {
      node.Broadcast(node.Compose().Put(node.id(), width));
    } else if (node.step() == 1) {
      BitWriter& list = node.Compose();
      for (const auto [port, payload] : node.inbox()) {
        ids.PushBack(BitReader(payload).Get(width));
        list.Append(payload);
      }
      node.Broadcast(list);
    } else {
      uint64_t shared = 0;
      for (const auto [port, payload] : node.inbox()) {
        for (BitReader list(payload); !list.done();)
          shared += std::ranges::count(ids, list.Get(width));
      }
      node.SetOutput(triangles, shared / 2);
    }
  }
};

Output CountTriangles(Network& net, const Input& /*input*/) {
  PerNodeList<uint64_t> ids(net.size());
  PerNode<uint64_t> triangles(net.size());
  net.Run("lists", Triangles{}, {.budget = 2, .fragment = true}, ids,
          triangles);
  return Table("triangles", std::move(triangles));
}

const Registration kTriangles({.name = "triangles",
                               .takes_subset = false,
                               .run = CountTriangles});

constexpr InputColumn kParent = {.name = "parent",
                                 .kind = InputColumn::Kind::kPort};

// The roots of a given forest start, and a node halts once it knows its depth.
struct Descend {
  using Message = bool;
  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, uint64_t parent, uint64_t& depth) const {
    bool reached = parent == Column::kSelf;
    for (const auto [port, message] : node.inbox()) reached |= port == parent;
    if (!reached) return;
    node.SetOutput(depth, node.step());
    node.Broadcast(true);
    node.Halt();
  }
};

Output Depths(Network& net, const Input& input) {
  PerNode<uint64_t> depths(net.size());
  net.Run("descend", Descend{}, {}, input.Whole(kParent), depths);
  return Table("depth", std::move(depths));
}

const Registration kDepths({.name = "depths",
                            .takes_subset = false,
                            .run = Depths,
                            .inputs = {kParent}});

constexpr InputColumn kHeat = {.name = "heat",
                               .kind = InputColumn::Kind::kReal};
constexpr RealParameter kRate = {.name = "rate",
                                 .help = "how fast heat flows",
                                 .fallback = 0.25,
                                 .least = 0,
                                 .most = 1};
constexpr TextParameter kUnit = {
    .name = "unit", .help = "the name of the output", .fallback = "heat"};

// Heat flows along each edge, in proportion to its weight.
struct Flow {
  using Message = uint64_t;
  double rate;
  auto widths(const Knowledge& /*known*/) const { return Widths(64); }

  void Step(auto& node, double before, std::span<const double> weights,
            double& after) const {
    if (node.step() == 0) node.Broadcast(std::bit_cast<uint64_t>(before));
    double gain = 0;
    for (const auto [port, bits] : node.inbox())
      gain += weights[port] * (std::bit_cast<double>(bits) - before);
    node.SetOutput(after, before + rate * gain);
  }
};

Output Diffuse(Network& net, const Input& input) {
  const double rate = input.arguments.Get(kRate);
  PerNode<double> after(net.size());
  net.Run("flow", Flow{rate}, {.budget = 1, .fragment = true},
          input.Real(kHeat), input.RealWeights(), after);
  Output output = {.figures = {RealFigure("kept", 1 - rate)}};
  output.columns.push_back(Column::Real(std::string(input.arguments.Get(kUnit)),
                                        std::move(after).Release()));
  return output;
}

const Registration kDiffuse({
    .name = "diffuse",
    .parameters = {kRate, kUnit},
    .takes_subset = false,
    .run = Diffuse,
    .inputs = {kHeat},
    .weights = WeightKind::kReal,
});

}  // namespace
