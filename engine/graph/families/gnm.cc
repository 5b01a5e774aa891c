// The first m of all pairs of nodes under a pseudo-random permutation. They are
// distinct by construction, so a dense graph is as easy as a sparse one.
#include <limits>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/families.h>

namespace lockstep::families {

Graph Gnm(const Spec& spec) {
  const uint64_t nodes = spec.Whole("n", 0, kMaxNodes);
  const uint64_t edges =
      spec.Whole("m", 0, std::numeric_limits<uint64_t>::max());
  const uint64_t pairs = (nodes * nodes - nodes) / 2;
  if (edges > pairs) {
    spec.Fail(absl::StrCat("m must be at most ", pairs,
                           ", the number of pairs of ", nodes, " nodes"));
  }
  const uint64_t key = Mix(spec.Seed(), 0);
  spec.RequireRoomToBuild(nodes, edges);

  // With the nodes on a circle, pairs are numbered by distance, then by start.
  const auto edge_at = [=](uint64_t i) {
    const uint64_t pair = Permute(i, pairs, key);
    const uint64_t a = pair % nodes;
    const uint64_t b = a + 1 + pair / nodes;
    return Edge{static_cast<NodeIndex>(a),
                static_cast<NodeIndex>(b < nodes ? b : b - nodes)};
  };
  return BuildGraph(TabulateEdges(edges, edge_at),
                    Labels(static_cast<NodeIndex>(nodes)))
      .graph;
}

}  // namespace lockstep::families
