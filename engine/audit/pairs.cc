#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <lockstep/engine/audit/pairs.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/build.h>
#include <lockstep/engine/model/random.h>

namespace lockstep::audit {
namespace {

// The first few are long and thin.
enum class PartShape {
  kPath,
  kLadder,
  kBand,
  kCaterpillar,
  kLongShapes,
  kEmpty = kLongShapes,
  kMatching,
  kGrid,
  kTree,
  kSparse,
  kStar,
  kDense,
  kShapes
};

// How the part that both graphs share lies to the region in which they differ.
enum class PairLayout {
  kTinyApart,   // It is done at once, so the region sets the pace.
  kLongJoined,  // The cone of each node ends inside it.
  kSmallApart,
  kLongAndApart,
  kOneChange,   // The graphs differ in one edge, or one member of the subset.
  kExtraNodes,  // The region is missing from the first graph.
  kLayouts
};

NodeIndex Between(RandomStream& random, uint64_t least, uint64_t most) {
  return static_cast<NodeIndex>(least + random.Below(most - least + 1));
}

// A graph in the making, which refuses an edge that would pass the degree.
class Sketch {
 public:
  Sketch(NodeIndex nodes, uint64_t most_degree)
      : degrees_(nodes), most_degree_(most_degree) {}

  void Join(NodeIndex a, NodeIndex b) {
    if (a == b || std::max(degrees_[a], degrees_[b]) >= most_degree_) return;
    ++degrees_[a];
    ++degrees_[b];
    edges_.push_back({a, b});
  }

  void DropEdge(RandomStream& random) {
    if (edges_.empty()) return;
    std::swap(edges_[random.Below(edges_.size())], edges_.back());
    edges_.pop_back();
  }

  // Draws one of the first `shapes` shapes on `count` nodes from `first` on.
  void Draw(PartShape shapes, NodeIndex first, NodeIndex count,
            RandomStream& random) {
    const auto shape =
        static_cast<PartShape>(random.Below(static_cast<uint64_t>(shapes)));
    const auto side = static_cast<NodeIndex>(std::sqrt(count));
    const NodeIndex crowd = Between(random, 4, 48);
    const double density = random.Chance(0.5) ? 1 : 0.6;
    for (NodeIndex v = 1; v < count; ++v) {
      const auto back = [&](NodeIndex hops) {
        if (hops <= v) Join(first + v, first + v - hops);
      };
      switch (shape) {
        case PartShape::kPath:
          back(1);
          break;
        case PartShape::kLadder:
        case PartShape::kGrid: {
          const NodeIndex width = shape == PartShape::kGrid ? side : 2;
          if (v % width != 0) back(1);
          back(width);
          break;
        }
        case PartShape::kBand:
          back(1);
          back(Between(random, 1, 4));
          break;
        case PartShape::kCaterpillar:
          back((v - 1) % 3 + 1);
          break;
        case PartShape::kMatching:
          if (v % 2 == 1) back(1);
          break;
        case PartShape::kTree:
          back(v - (v - 1) / 2);
          break;
        case PartShape::kSparse:
          back(Between(random, 1, v));
          back(Between(random, 1, v));
          break;
        case PartShape::kStar:
          back((v - 1) % crowd + 1);
          break;
        case PartShape::kDense:
          for (NodeIndex hops = 1; v < crowd && hops <= v; ++hops) {
            if (random.Chance(density)) back(hops);
          }
          break;
        default:
          break;
      }
    }
  }

  Graph Finish(NodeIndex nodes, const std::vector<NodeIndex>& places) {
    for (Edge& edge : edges_) edge = {places[edge.a], places[edge.b]};
    return Require(GraphFromEdges(nodes, edges_));
  }

 private:
  std::vector<uint64_t> degrees_;
  uint64_t most_degree_;
  std::vector<Edge> edges_;
};

// Draws the shared part on the first nodes, and returns how many it takes.
NodeIndex DrawShared(PairLayout layout, NodeIndex nodes, Sketch& sketch,
                     RandomStream& random) {
  const NodeIndex small = Between(random, 4, nodes / 4);
  const NodeIndex most = nodes - nodes / 4;
  switch (layout) {
    case PairLayout::kTinyApart:
      sketch.Draw(PartShape::kLongShapes, 1, Between(random, 2, 3), random);
      return 4;
    case PairLayout::kSmallApart:
      sketch.Draw(PartShape::kShapes, 0, small, random);
      return small;
    case PairLayout::kLongJoined:
      sketch.Draw(PartShape::kLongShapes, 0, most, random);
      return most;
    case PairLayout::kLongAndApart:
      sketch.Draw(PartShape::kShapes, 0, small, random);
      sketch.Draw(PartShape::kLongShapes, small, most - small, random);
      return most;
    default:
      sketch.Draw(
          random.Chance(0.5) ? PartShape::kShapes : PartShape::kLongShapes, 0,
          nodes, random);
      return nodes;
  }
}

// The index, and so the label, that each node of a sketch gets. The region's
// are the highest, the lowest or spread among the others.
std::vector<NodeIndex> Places(NodeIndex nodes, NodeIndex extra,
                              RandomStream& random) {
  std::vector<NodeIndex> places(nodes + extra);
  std::iota(places.begin(), places.end(), 0);
  const uint64_t order = random.Below(3);
  const uint64_t key = random.Bits(64);
  for (NodeIndex v = 0; order != 0 && v < nodes; ++v) {
    places[v] = static_cast<NodeIndex>(order == 1 ? nodes - 1 - v
                                                  : Permute(v, nodes, key));
  }
  return places;
}

}  // namespace

std::vector<uint64_t> Distances(const GraphPair& pair,
                                std::span<const NodeIndex> others) {
  const Graph& graph = pair.graphs[0];
  std::vector<uint64_t> distances(graph.nodes(), kApart);
  std::vector<NodeIndex> queue;
  for (NodeIndex v = 0; v < graph.nodes(); ++v) {
    const auto& [first, second] = pair.subsets;
    if (std::ranges::count(others, v) == 0 &&
        std::ranges::equal(graph.neighbors(v), pair.graphs[1].neighbors(v)) &&
        (!first || !second || first->Contains(v) == second->Contains(v))) {
      continue;
    }
    distances[v] = 0;
    queue.push_back(v);
  }
  for (size_t next = 0; next < queue.size(); ++next) {
    for (const NodeIndex neighbor : graph.neighbors(queue[next])) {
      if (distances[neighbor] != kApart) continue;
      distances[neighbor] = distances[queue[next]] + 1;
      queue.push_back(neighbor);
    }
  }
  return distances;
}

GraphPair MakePair(const PairLimits& limits, uint64_t seed, uint64_t index) {
  RandomStream random(Mix(seed, index), 0);
  const NodeIndex nodes = limits.nodes;
  const auto layout =
      index == 0
          ? PairLayout::kOneChange
          : static_cast<PairLayout>(
                (index - 1) % static_cast<uint64_t>(PairLayout::kLayouts));
  // Up to twice the nodes, so that even their logarithm differs.
  const uint64_t wanted =
      random.Chance(0.5) ? nodes : Between(random, 1, nodes);
  const auto extra =
      static_cast<NodeIndex>(layout != PairLayout::kExtraNodes
                                 ? 0
                                 : std::min(wanted, limits.most_nodes - nodes));
  const std::vector<NodeIndex> places = Places(nodes, extra, random);
  Sketch common(nodes + extra, limits.most_degree);
  const NodeIndex shared = DrawShared(layout, nodes, common, random);
  const bool joined = layout == PairLayout::kLongJoined ||
                      layout == PairLayout::kLongAndApart ||
                      (extra != 0 && random.Chance(0.5));
  const bool subsets = limits.subsets && random.Chance(0.4);
  const double share = std::array{0.9, 0.5, 0.05}[random.Below(3)];
  const uint64_t subset_key = random.Bits(64);

  // The other orders depend on the number of nodes.
  GraphPair pair = {.id_order =
                        static_cast<IdOrder>(extra != 0 ? 0 : random.Below(3))};
  for (size_t side = 0; side < 2; ++side) {
    const NodeIndex size = nodes + (side == 1 ? extra : 0);
    Sketch sketch = common;
    if (size > shared) {
      if (joined) sketch.Join(shared - 1, shared);
      const NodeIndex room = size - shared;
      sketch.Draw(PartShape::kShapes, shared,
                  random.Chance(0.6) ? room : Between(random, 1, room), random);
    }
    const bool changes =
        layout == PairLayout::kOneChange && side == 1 && index != 0;
    if (changes && !subsets) sketch.DropEdge(random);
    pair.graphs[side] = sketch.Finish(size, places);
    if (!subsets) continue;

    NodeSet& subset = pair.subsets[side].emplace(size);
    const NodeIndex flipped = changes ? Between(random, 0, size - 1) : kNoNode;
    const double region_share = random.Chance(0.2) ? 0 : share;
    RandomStream same(subset_key, 0);
    for (NodeIndex v = 0; v < size; ++v) {
      const bool member =
          v < shared ? same.Chance(share) : random.Chance(region_share);
      if (member != (v == flipped)) subset.Insert(places[v]);
    }
    for (const NodeIndex node : limits.in_every_subset) subset.Insert(node);
  }
  pair.distances = Distances(pair);
  return pair;
}

// Whenever the shared part holds both the root of a BFS tree and its deepest
// leaf, an election ends in the same round on both graphs, and tells the nodes
// far from the region nothing about it.
GraphPair MakeConnectedPair(const PairLimits& limits, uint64_t seed,
                            uint64_t index) {
  RandomStream random(Mix(seed, index), 0);
  const NodeIndex nodes = limits.nodes;
  const NodeIndex shared = nodes - Between(random, 4, nodes / 2);
  const std::vector<NodeIndex> places = Places(nodes, 0, random);
  // Two paths come first, so that no limit on the degree can refuse them.
  Sketch common(nodes, limits.most_degree);
  for (NodeIndex v = 1; v < nodes; ++v) {
    if (v != shared) common.Join(v - 1, v);
  }
  const bool at_end = limits.most_degree == 2 || random.Chance(0.5);
  common.Join(at_end ? shared - 1 : Between(random, 0, shared - 1), shared);
  common.Draw(PartShape::kLongShapes, 0, shared, random);

  GraphPair pair = {.id_order = static_cast<IdOrder>(random.Below(3)),
                    .connected = true};
  const bool subsets = limits.subsets && random.Chance(0.4);
  const uint64_t subset_key = random.Bits(64);
  for (size_t side = 0; side < 2; ++side) {
    Sketch sketch = common;
    sketch.Draw(PartShape::kShapes, shared, nodes - shared, random);
    pair.graphs[side] = sketch.Finish(nodes, places);
    if (!subsets) continue;
    NodeSet& subset = pair.subsets[side].emplace(nodes);
    RandomStream same(subset_key, 0);
    for (NodeIndex v = 0; v < nodes; ++v) {
      if ((v < shared ? same : random).Chance(0.5)) subset.Insert(places[v]);
    }
    for (const NodeIndex node : limits.in_every_subset) subset.Insert(node);
  }
  pair.distances = Distances(pair);
  return pair;
}

}  // namespace lockstep::audit
