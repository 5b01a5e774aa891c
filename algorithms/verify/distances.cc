#include <algorithm>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::verify {

Buffer<Nearest> NearestSources(const Graph& graph,
                               std::span<const NodeIndex> sources) {
  Buffer<Nearest> nearest(graph.nodes());
  std::fill(nearest.begin(), nearest.end(), Nearest{});
  Buffer<NodeIndex> queue(graph.nodes());
  size_t tail = 0;
  for (const NodeIndex source : sources) {
    nearest[source] = {source, 0};
    queue[tail++] = source;
  }
  for (size_t head = 0; head < tail; ++head) {
    const Nearest here = nearest[queue[head]];
    for (const NodeIndex next : graph.neighbors(queue[head])) {
      if (nearest[next].source != kNoNode) continue;
      nearest[next] = {here.source, here.distance + 1};
      queue[tail++] = next;
    }
  }
  return nearest;
}

Buffer<NodeIndex> ComponentNames(const Graph& graph) {
  Buffer<NodeIndex> names(graph.nodes());
  std::fill(names.begin(), names.end(), kNoNode);
  Buffer<NodeIndex> queue(graph.nodes());
  for (NodeIndex first = 0; first < graph.nodes(); ++first) {
    if (names[first] != kNoNode) continue;
    names[first] = queue[0] = first;
    for (size_t head = 0, tail = 1; head < tail; ++head) {
      for (const NodeIndex next : graph.neighbors(queue[head])) {
        if (names[next] != kNoNode) continue;
        names[next] = first;
        queue[tail++] = next;
      }
    }
  }
  return names;
}

std::string Name(const Graph& graph, NodeIndex node) {
  return Quoted(graph.labels().Text(node));
}

}  // namespace lockstep::verify
