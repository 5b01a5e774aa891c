#include <utility>

#include <lockstep/algorithms/library/tools.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/trees/pipeline.h>
#include <lockstep/algorithms/trees/spanning_forest.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep {
namespace {

Forest TreesAround(Network& net, const NodeSet& members, uint64_t s,
                   uint64_t most_near) {
  if (s == 0 || most_near == 0)
    FailModel("a PowerGraph needs s and most_near of at least 1");
  net.RefuseFaults("a PowerGraph");
  const Scope phase = net.Phase("power-graph");
  Forest trees = RootsOnly(net, members);
  for (uint64_t depth = 0; depth < s; ++depth) {
    net.Local(
        "check", nullptr,
        [most_near](auto& node, const Place& place) {
          node.Require(place.seats.size() <= most_near,
                       "has more members near it than the PowerGraph was told");
        },
        std::as_const(trees));
    trees =
        ExtendNeighborhoods(net, std::move(trees), depth == 0 ? 1 : most_near);
  }
  return trees;
}

}  // namespace

ComponentTrees::ComponentTrees(Network& net, const NodeSet& candidates)
    : net_(net),
      places_(ElectLeaders(net, candidates)),
      forest_(SpanningForest(net, places_)) {}

PerNode<uint64_t> ComponentTrees::Broadcast(std::string_view name,
                                            const PerNode<uint64_t>& values,
                                            uint32_t bits) {
  return Cast(Direction::kDown, name, values, bits);
}

PerNode<uint64_t> ComponentTrees::Sum(std::string_view name,
                                      const PerNode<uint64_t>& values,
                                      uint32_t bits) {
  return Cast(Direction::kUp, name, values, bits);
}

PerNode<uint64_t> ComponentTrees::Min(std::string_view name,
                                      const PerNode<uint64_t>& values,
                                      uint32_t bits) {
  return FoldByLevels(net_, name, places_, forest_.bounds().depth,
                      {TreeFold::Operation::kMin, bits}, values);
}

PerNode<uint64_t> ComponentTrees::Max(std::string_view name,
                                      const PerNode<uint64_t>& values,
                                      uint32_t bits) {
  return FoldByLevels(net_, name, places_, forest_.bounds().depth,
                      {TreeFold::Operation::kMax, bits}, values);
}

RootedForest ComponentTrees::ForestOf(const PerNode<Port>& parents,
                                      const NodeSet& participants) {
  return {detector(), parents, participants};
}

PerNode<uint64_t> ComponentTrees::Cast(Direction direction,
                                       std::string_view name,
                                       const PerNode<uint64_t>& values,
                                       uint32_t bits) {
  CheckCastBits(bits);
  const bool down = direction == Direction::kDown;
  SeatValues cells(net_, forest_, bits);
  NodeSet holders(net_.size());
  net_.Local(
      name, nullptr,
      [down, bits](auto& node, const Place& place, uint64_t value,
                   SeatCells cell, Flag holds) {
        if (place.seats.empty() || (down && place.first_root() != 0)) return;
        RequireFit(node, value, bits);
        cell.Set(0, value);
        holds = down || value != 0;
      },
      std::as_const(forest_), values, cells, holders);
  if (down) {
    NodeSet reached(net_.size());
    lockstep::Broadcast(net_, name, forest_, holders, cells, reached);
  } else {
    Convergecast(net_, name, forest_, holders, cells);
  }
  PerNode<uint64_t> results(net_.size());
  net_.Local(
      name, nullptr,
      [](auto& /*node*/, const Place& place, SeatCells cell, uint64_t& result) {
        if (!place.seats.empty()) result = cell.Get(0);
      },
      std::as_const(forest_), cells, results);
  return results;
}

PowerGraph::PowerGraph(Network& host, const NodeSet& members, uint64_t s,
                       uint64_t most_near)
    : trees_(TreesAround(host, members, s, most_near)),
      network_(host, trees_, members) {}

}  // namespace lockstep
