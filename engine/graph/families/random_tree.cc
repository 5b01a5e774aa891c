// Each of the n^(n - 2) trees on n nodes has one Pruefer sequence: the node
// next to the smallest leaf, then the same without that leaf, and so on. So a
// random sequence gives a uniformly random tree.
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/draws.h>
#include <lockstep/engine/graph/families/families.h>

namespace lockstep::families {

Graph RandomTree(const Spec& spec) {
  const auto nodes = static_cast<NodeIndex>(spec.Only("N", 1));
  const uint64_t key = Mix(spec.Seed(), 0);
  spec.RequireRoomToBuild(nodes, nodes);
  const auto item = [&](NodeIndex place) {
    return place + 2 < nodes
               ? static_cast<NodeIndex>(Draws(key, place).Below(nodes))
               : nodes - 1;
  };
  Buffer<NodeIndex> mentions(nodes);  // In the rest of the sequence.
  for (NodeIndex place = 0; place + 1 < nodes; ++place) ++mentions[item(place)];

  // A node before `scanned` can become a leaf only by losing its last mention.
  EdgeAppender edges;
  NodeIndex scanned = 0;
  NodeIndex leaf = kNoNode;
  for (NodeIndex place = 0; place + 1 < nodes; ++place) {
    for (; leaf == kNoNode; ++scanned) {
      if (mentions[scanned] == 0) leaf = scanned;
    }
    const NodeIndex parent = item(place);
    edges.Add({leaf, parent});
    leaf = --mentions[parent] == 0 && parent < scanned ? parent : kNoNode;
  }
  EdgeChunks chunks;
  edges.MoveTo(chunks);
  return BuildGraph(std::move(chunks), Labels(nodes)).graph;
}

}  // namespace lockstep::families
