// The Barabási-Albert model. Nodes 0 to m form a clique. Each later node joins
// m distinct earlier ones, drawn as uniform ends of the edges so far, which is
// in proportion to degree. The result equals that of adding nodes one by one.
#include <algorithm>
#include <vector>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/draws.h>
#include <lockstep/engine/graph/families/families.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep::families {
namespace {

class Growth {
 public:
  Growth(NodeIndex nodes, uint64_t links, uint64_t key)
      : nodes_(nodes), links_(links), key_(key), targets_(nodes * links) {
    for (uint64_t i = 0; i < (links + 1) * links; ++i) {
      targets_[i] =
          static_cast<NodeIndex>((i / links + 1 + i % links) % (links + 1));
    }
  }

  // Few nodes of a batch draw an edge of the same batch, and only those wait.
  EdgeChunks Grow() && {
    std::vector<NodeSet> chosen(ThreadCount(), NodeSet(nodes_));
    for (uint64_t first = links_ + 1; first < nodes_;) {
      const uint64_t size = std::min(first / 32 + 1, nodes_ - first);
      std::vector<uint8_t> done(size);
      ParallelFor(size, 256, [&](size_t begin, size_t end) {
        NodeSet& mine = chosen[ThreadIndex()];
        for (size_t i = begin; i < end; ++i) {
          done[i] = Attach(first + i, first, mine) ? 1 : 0;
        }
      });
      for (size_t i = 0; i < size; ++i) {
        if (done[i] == 0) Attach(first + i, first + i, chosen[0]);
      }
      first += size;
    }
    return TabulateEdges(targets_.size(), [&](uint64_t i) {
      return Edge{static_cast<NodeIndex>(i / links_), targets_[i]};
    });
  }

 private:
  // Gives up if it draws a target of a node from `settled` on.
  bool Attach(uint64_t node, uint64_t settled, NodeSet& chosen) {
    Draws draws(key_, node);
    NodeIndex* row = &targets_[node * links_];
    // The clique lists its edges from both ends, so it has no implied sources.
    const uint64_t sources = (node - links_ - 1) * links_;
    uint64_t count = 0;
    while (count < links_) {
      const uint64_t end = draws.Below(sources + node * links_);
      if (end >= sources + settled * links_) break;
      const NodeIndex target =
          end < sources ? static_cast<NodeIndex>(links_ + 1 + end / links_)
                        : targets_[end - sources];
      if (chosen.Contains(target)) continue;
      chosen.Insert(target);
      row[count++] = target;
    }
    for (uint64_t i = 0; i < count; ++i) chosen.Erase(row[i]);
    return count == links_;
  }

  NodeIndex nodes_;
  uint64_t links_;  // m
  uint64_t key_;
  Buffer<NodeIndex> targets_;  // m for each node.
};

}  // namespace

Graph PreferentialAttachment(const Spec& spec) {
  const auto nodes = static_cast<NodeIndex>(spec.Whole("n", 2, kMaxNodes));
  const uint64_t links = spec.Whole("m", 1, nodes - 1);
  const uint64_t key = Mix(spec.Seed(), 0);
  spec.RequireRoomToBuild(nodes, nodes * links);
  EdgeChunks edges = Growth(nodes, links, key).Grow();
  return BuildGraph(std::move(edges), Labels(nodes)).graph;
}

}  // namespace lockstep::families
