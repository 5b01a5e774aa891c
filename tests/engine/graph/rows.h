// Graphs as plain rows, for comparing.
#pragma once

#include <algorithm>
#include <vector>

#include <lockstep/engine/graph/build.h>

namespace lockstep::testing {

using Rows = std::vector<std::vector<NodeIndex>>;

inline Rows RowsOf(const Graph& graph) {
  Rows rows;
  for (NodeIndex v = 0; v < graph.nodes(); ++v) {
    rows.emplace_back(graph.neighbors(v).begin(), graph.neighbors(v).end());
  }
  return rows;
}

inline Rows NaiveRows(NodeIndex nodes, const std::vector<Edge>& edges) {
  Rows rows(nodes);
  for (const Edge edge : edges) {
    if (edge.a == edge.b) continue;
    rows.at(edge.a).push_back(edge.b);
    rows.at(edge.b).push_back(edge.a);
  }
  for (auto& row : rows) {
    std::sort(row.begin(), row.end());
    row.erase(std::unique(row.begin(), row.end()), row.end());
  }
  return rows;
}

}  // namespace lockstep::testing
