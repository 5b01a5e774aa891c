// The families whose rows follow from a formula.
#include <array>
#include <vector>

#include <lockstep/engine/graph/families/families.h>
#include <lockstep/engine/graph/families/rows.h>

namespace lockstep::families {
namespace {

template <class Row>
Graph FromFormula(const Spec& spec, uint64_t nodes, uint64_t arcs, Row row) {
  spec.RequireBytes(static_cast<double>(nodes) * sizeof(ArcIndex) +
                    static_cast<double>(arcs) * sizeof(NodeIndex));
  return GraphFromRows(static_cast<NodeIndex>(nodes), row);
}

enum class Ends { kOpen, kJoined };

// The last coordinate changes fastest.
Graph Lattice(const Spec& spec, const std::vector<NodeIndex>& sides,
              Ends ends) {
  struct Axis {
    NodeIndex stride;
    NodeIndex last;
    bool wraps;
  };
  uint64_t nodes = 1;
  for (const NodeIndex side : sides) nodes *= side;
  if (nodes == 0) return {};

  std::vector<Axis> axes;
  uint64_t arcs = 0;
  auto stride = static_cast<NodeIndex>(nodes);
  for (const NodeIndex side : sides) {
    stride /= side;
    // Joining the ends of a shorter side would make a loop or a repeat.
    const bool wraps = ends == Ends::kJoined && side > 2;
    axes.push_back({stride, side - 1, wraps});
    arcs += 2 * (wraps ? nodes : nodes - nodes / side);
  }
  return FromFormula(spec, nodes, arcs, [&](NodeIndex node, auto emit) {
    std::array<NodeIndex, 32> at;
    NodeIndex rest = node;
    for (size_t i = 0; i < axes.size(); ++i) {
      const Axis axis = axes[i];
      at[i] = rest / axis.stride;
      rest %= axis.stride;
      if (axis.wraps && at[i] == axis.last)
        emit(node - axis.last * axis.stride);
      if (at[i] > 0) emit(node - axis.stride);
    }
    for (size_t i = axes.size(); i-- > 0;) {
      const Axis axis = axes[i];
      if (at[i] < axis.last) emit(node + axis.stride);
      if (axis.wraps && at[i] == 0) emit(node + axis.last * axis.stride);
    }
  });
}

NodeIndex Nodes(const Spec& spec, uint64_t least) {
  return static_cast<NodeIndex>(spec.Only("N", least));
}

}  // namespace

Graph Path(const Spec& spec) {
  return Lattice(spec, {Nodes(spec, 0)}, Ends::kOpen);
}

Graph Cycle(const Spec& spec) {
  return Lattice(spec, {Nodes(spec, 3)}, Ends::kJoined);
}

Graph Grid(const Spec& spec) {
  return Lattice(spec, spec.Sides(), Ends::kOpen);
}

Graph Torus(const Spec& spec) {
  return Lattice(spec, spec.Sides(), Ends::kJoined);
}

Graph Hypercube(const Spec& spec) {
  const std::vector<NodeIndex> sides(spec.Only("D", 0, 31), 2);
  return Lattice(spec, sides, Ends::kOpen);
}

Graph Star(const Spec& spec) {
  const uint64_t nodes = Nodes(spec, 1);
  return FromFormula(spec, nodes, 2 * nodes, [=](NodeIndex node, auto emit) {
    if (node != 0) return emit(0);
    for (NodeIndex leaf = 1; leaf < nodes; ++leaf) emit(leaf);
  });
}

Graph Dumbbell(const Spec& spec) {
  const uint64_t nodes = 2 + 2 * spec.Only("N", 0, kMaxNodes / 2 - 1);
  return FromFormula(spec, nodes, 2 * nodes, [=](NodeIndex node, auto emit) {
    if (node > 1) return emit(node % 2);
    emit(1 - node);
    for (NodeIndex leaf = node + 2; leaf < nodes; leaf += 2) emit(leaf);
  });
}

Graph Clique(const Spec& spec) {
  const uint64_t nodes = Nodes(spec, 0);
  const uint64_t arcs = nodes * nodes - nodes;
  return FromFormula(spec, nodes, arcs, [=](NodeIndex node, auto emit) {
    for (NodeIndex other = 0; other < node; ++other) emit(other);
    for (NodeIndex other = node + 1; other < nodes; ++other) emit(other);
  });
}

Graph Tree(const Spec& spec) {
  const uint64_t nodes = Nodes(spec, 0);
  return FromFormula(spec, nodes, 2 * nodes, [=](NodeIndex node, auto emit) {
    if (node > 0) emit((node - 1) / 2);
    for (const uint64_t child : {2ULL * node + 1, 2ULL * node + 2}) {
      if (child < nodes) emit(static_cast<NodeIndex>(child));
    }
  });
}

}  // namespace lockstep::families
