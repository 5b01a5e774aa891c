// A random regular graph. Every node has d stubs, which are paired at random.
// Loops and repeats are dropped, and the stubs that this frees are joined by
// switching them with random edges. That needs room, so a graph with more than
// half of all pairs is made as the complement of a sparser one.
#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include <absl/container/flat_hash_set.h>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/draws.h>
#include <lockstep/engine/graph/families/families.h>
#include <lockstep/engine/graph/families/rows.h>

namespace lockstep::families {
namespace {

// A graph, with some pairs changed from edge to non-edge or back.
class Repair {
 public:
  Repair(const Graph& graph, uint64_t key) : graph_(graph), draws_(key, 0) {}

  // Gives u and v one more edge each, and changes no other degree.
  bool Join(NodeIndex u, NodeIndex v) {
    if (CanAdd(u, v)) {
      Flip(u, v);
      return true;
    }
    for (int attempt = 0; attempt < 1000; ++attempt) {
      const auto x = static_cast<NodeIndex>(draws_.Below(graph_.nodes()));
      if (graph_.degree(x) == 0 || !CanAdd(u, x)) continue;
      const NodeIndex y = graph_.neighbors(x)[draws_.Below(graph_.degree(x))];
      if (flipped_.contains(Key(x, y)) || !CanAdd(v, y)) continue;
      Flip(x, y);
      Flip(u, x);
      Flip(v, y);
      return true;
    }
    return false;
  }

  EdgeChunks Flipped() const {
    EdgeAppender edges;
    for (const uint64_t key : flipped_) {
      edges.Add(
          {static_cast<NodeIndex>(key >> 32), static_cast<NodeIndex>(key)});
    }
    EdgeChunks chunks;
    edges.MoveTo(chunks);
    return chunks;
  }

 private:
  static uint64_t Key(NodeIndex a, NodeIndex b) {
    return uint64_t{std::min(a, b)} << 32 | std::max(a, b);
  }

  bool CanAdd(NodeIndex a, NodeIndex b) const {
    const auto row = graph_.neighbors(a);
    return a != b && std::binary_search(row.begin(), row.end(), b) ==
                         flipped_.contains(Key(a, b));
  }

  void Flip(NodeIndex a, NodeIndex b) {
    if (flipped_.erase(Key(a, b)) == 0) flipped_.insert(Key(a, b));
  }

  const Graph& graph_;
  Draws draws_;
  absl::flat_hash_set<uint64_t, absl::Hash<uint64_t>, std::equal_to<>,
                      CountedAllocator<uint64_t>>
      flipped_;
};

Graph PairStubs(NodeIndex nodes, uint64_t degree, uint64_t key) {
  const uint64_t stubs = nodes * degree;
  const auto owner = [=](uint64_t stub) {
    return static_cast<NodeIndex>(Permute(stub, stubs, key) / degree);
  };
  const auto edge_at = [=](uint64_t i) {
    return Edge{owner(2 * i), owner(2 * i + 1)};
  };
  return BuildGraph(TabulateEdges(stubs / 2, edge_at), Labels(nodes)).graph;
}

// The pairs to flip to make `graph` regular. A tiny graph can get stuck.
std::optional<EdgeChunks> FindFlips(const Graph& graph, uint64_t degree,
                                    uint64_t key) {
  CountedVector<NodeIndex> stubs;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    stubs.insert(stubs.end(), degree - graph.degree(node), node);
  }
  const auto stub = [&](size_t i) {
    return stubs[Permute(i, stubs.size(), key)];
  };
  Repair repair(graph, key);
  for (size_t i = 0; i < stubs.size(); i += 2) {
    if (!repair.Join(stub(i), stub(i + 1))) return std::nullopt;
  }
  return repair.Flipped();
}

Graph SymmetricDifference(const Graph& first, const Graph& second) {
  return GraphFromRows(first.nodes(), [&](NodeIndex node, auto emit) {
    const auto others = second.neighbors(node);
    auto other = others.begin();
    for (const NodeIndex next : first.neighbors(node)) {
      while (other != others.end() && *other < next) emit(*other++);
      if (other != others.end() && *other == next) {
        ++other;
      } else {
        emit(next);
      }
    }
    std::for_each(other, others.end(), emit);
  });
}

Graph Complement(const Graph& graph) {
  return GraphFromRows(graph.nodes(), [&](NodeIndex node, auto emit) {
    const auto row = graph.neighbors(node);
    auto taken = row.begin();
    for (NodeIndex other = 0; other < graph.nodes(); ++other) {
      if (taken != row.end() && *taken == other) {
        ++taken;
      } else if (other != node) {
        emit(other);
      }
    }
  });
}

Graph SparseRegular(NodeIndex nodes, uint64_t degree, uint64_t seed) {
  for (uint64_t attempt = 0;; ++attempt) {
    const Graph paired = PairStubs(nodes, degree, Mix(seed, 2 * attempt));
    auto flips = FindFlips(paired, degree, Mix(seed, 2 * attempt + 1));
    if (!flips) continue;
    return SymmetricDifference(
        paired, BuildGraph(std::move(*flips), Labels(nodes)).graph);
  }
}

}  // namespace

Graph Regular(const Spec& spec) {
  const auto nodes = static_cast<NodeIndex>(spec.Whole("n", 1, kMaxNodes));
  const uint64_t degree = spec.Whole("d", 0, nodes - 1);
  if (nodes * degree % 2 != 0) {
    spec.Fail("n or d must be even, as every edge has two ends");
  }
  const uint64_t seed = spec.Seed();
  spec.RequireRoomToBuild(nodes, nodes * degree / 2);
  const uint64_t missing = nodes - 1 - degree;
  return degree <= missing ? SparseRegular(nodes, degree, seed)
                           : Complement(SparseRegular(nodes, missing, seed));
}

}  // namespace lockstep::families
