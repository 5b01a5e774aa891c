// The model of Watts and Strogatz (1998). Each node of a ring is joined to the
// d / 2 after it, and with probability p such an edge leads to a random node
// instead. Edges are drawn independently, so the few that repeat are dropped.
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/draws.h>
#include <lockstep/engine/graph/families/families.h>

namespace lockstep::families {

Graph SmallWorld(const Spec& spec) {
  const uint64_t nodes = spec.Whole("n", 1, kMaxNodes);
  const uint64_t degree = spec.Whole("d", 0, nodes - 1);
  if (degree % 2 != 0) spec.Fail("d must be even");
  const double chance = spec.Real("p", 1);
  const uint64_t key = Mix(spec.Seed(), 0);
  const uint64_t edges = nodes * (degree / 2);
  spec.RequireRoomToBuild(nodes, edges);

  const auto edge_at = [=](uint64_t i) {
    Draws draws(key, i);
    const uint64_t from = i % nodes;
    const uint64_t ahead =
        draws.Uniform() < chance ? draws.Below(nodes - 1) : i / nodes;
    return Edge{static_cast<NodeIndex>(from),
                static_cast<NodeIndex>((from + 1 + ahead) % nodes)};
  };
  return BuildGraph(TabulateEdges(edges, edge_at),
                    Labels(static_cast<NodeIndex>(nodes)))
      .graph;
}

}  // namespace lockstep::families
