// Direction-optimising BFS (Beamer, Asanovic and Patterson, 2012).

#include <algorithm>
#include <utility>

#include <lockstep/bench/peers/baselines.h>
#include <lockstep/bench/peers/worklist.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep::suite {

std::vector<Column> BareBfs(const Graph& graph, NodeIndex source) {
  const NodeIndex n = graph.nodes();
  std::vector<Column> columns(2);
  for (Column& column : columns) {
    column.values = Buffer<uint32_t>(n);
    std::fill(column.values.begin(), column.values.end(), Column::kNone);
  }
  uint32_t* parents = columns[0].values.data();
  uint32_t* depths = columns[1].values.data();
  parents[source] = source;
  depths[source] = 0;

  Worklist frontier(n);
  Worklist next(n);
  frontier.Fill(1, [&](NodeIndex, auto& out) { out.Add(source); });
  NodeSet in_frontier(n);
  uint64_t unexplored = graph.arcs();
  for (uint32_t depth = 1; frontier.size() != 0; ++depth) {
    const NodeIndex* nodes = frontier.data();
    const uint64_t arcs = frontier.Arcs(graph);
    unexplored -= std::min(unexplored, arcs);
    if (arcs > unexplored / 12 && arcs > n / 4) {
      in_frontier.Clear();
      for (size_t i = 0; i < frontier.size(); ++i) in_frontier.Insert(nodes[i]);
      next.Fill(n, [=, &graph, &in_frontier](NodeIndex node, auto& out) {
        if (n - node > 16)
          __builtin_prefetch(graph.neighbors(node + 16).data());
        if (depths[node] != Column::kNone) return;
        for (const NodeIndex neighbor : graph.neighbors(node)) {
          if (!in_frontier.Contains(neighbor)) continue;
          parents[node] = neighbor;
          depths[node] = depth;
          return out.Add(node);
        }
      });
    } else {
      next.FillFrom(frontier, graph, [=, &graph](NodeIndex node, auto& out) {
        for (const NodeIndex neighbor : graph.neighbors(node)) {
          uint32_t seen = Peek(depths[neighbor]);
          if (seen != Column::kNone ||
              !std::atomic_ref(depths[neighbor])
                   .compare_exchange_strong(seen, depth)) {
            continue;
          }
          parents[neighbor] = node;
          out.Add(neighbor);
        }
      });
    }
    std::swap(frontier, next);
  }
  return columns;
}

}  // namespace lockstep::suite
