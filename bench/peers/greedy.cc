#include <lockstep/bench/peers/baselines.h>

namespace lockstep::suite {

std::vector<NodeIndex> GreedyPowerMis(const Graph& graph, uint64_t k) {
  // k + 1 minus the distance to the set. A search goes only where it raises
  // this, so each node is expanded at most k times. The suite's k is small.
  Buffer<uint8_t> closeness(graph.nodes());
  std::vector<NodeIndex> members;
  std::vector<NodeIndex> queue;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (closeness[node] != 0) continue;
    members.push_back(node);
    closeness[node] = static_cast<uint8_t>(k + 1);
    queue.assign(1, node);
    for (size_t i = 0; i < queue.size(); ++i) {
      const auto level = static_cast<uint8_t>(closeness[queue[i]] - 1);
      for (const NodeIndex neighbor : graph.neighbors(queue[i])) {
        if (closeness[neighbor] >= level) continue;
        closeness[neighbor] = level;
        if (level > 1) queue.push_back(neighbor);
      }
    }
  }
  return members;
}

}  // namespace lockstep::suite
