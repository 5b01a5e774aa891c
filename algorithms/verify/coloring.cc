#include <algorithm>
#include <vector>

#include <lockstep/algorithms/verify/coloring.h>
#include <lockstep/algorithms/verify/distances.h>

namespace lockstep::verify {

// Each colour's nodes grow balls of radius k/2, which must not meet.
std::optional<std::pair<NodeIndex, NodeIndex>> FindColorClash(
    const Graph& graph, const NodeSet& subset, std::span<const uint64_t> colors,
    uint64_t k) {
  std::vector<NodeIndex> nodes = subset.Members();
  std::ranges::stable_sort(nodes, {},
                           [&](NodeIndex node) { return colors[node]; });
  std::vector<Nearest> nearest(graph.nodes());
  std::vector<NodeIndex> queue;
  for (size_t first = 0; first < nodes.size();) {
    for (const NodeIndex node : queue) nearest[node] = {};
    queue.clear();
    for (const uint64_t color = colors[nodes[first]];
         first < nodes.size() && colors[nodes[first]] == color; ++first) {
      queue.push_back(nodes[first]);
      nearest[nodes[first]] = {nodes[first], 0};
    }
    if (queue.size() == 1) continue;
    for (size_t next = 0; next < queue.size(); ++next) {
      const Nearest own = nearest[queue[next]];
      if (2 * uint64_t{own.distance} + 1 > k) break;
      for (const NodeIndex neighbor : graph.neighbors(queue[next])) {
        Nearest& theirs = nearest[neighbor];
        if (theirs.source == kNoNode) {
          theirs = {own.source, own.distance + 1};
          queue.push_back(neighbor);
        } else if (theirs.source != own.source &&
                   uint64_t{own.distance} + 1 + theirs.distance <= k) {
          return std::minmax(own.source, theirs.source);
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace lockstep::verify
