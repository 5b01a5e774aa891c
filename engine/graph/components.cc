#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/components.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep {

absl::StatusOr<NodeIndex> CountComponents(const Graph& graph) {
  return Guarded([&]() -> absl::StatusOr<NodeIndex> {
    NodeSet seen(graph.nodes());
    Buffer<NodeIndex> queue(graph.nodes());
    size_t tail = 0;
    const auto reach = [&](NodeIndex node) {
      if (seen.Contains(node)) return;
      seen.Insert(node);
      queue[tail++] = node;
    };
    NodeIndex components = 0;
    for (NodeIndex root = 0; root < graph.nodes(); ++root) {
      if (seen.Contains(root)) continue;
      ++components;
      size_t head = tail;
      for (reach(root); head < tail; ++head) {
        for (const NodeIndex next : graph.neighbors(queue[head])) reach(next);
      }
    }
    return components;
  });
}

}  // namespace lockstep
