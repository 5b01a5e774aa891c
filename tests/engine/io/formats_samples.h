#pragma once

#include <fstream>
#include <iterator>
#include <string>

#include <lockstep/engine/io/load.h>

namespace lockstep::testing {

inline std::string SampleBytes(const std::string& name) {
  std::ifstream file(LOCKSTEP_SAMPLES "/" + name);
  return {std::istreambuf_iterator<char>(file), {}};
}

// Each edge as "a-b" and each isolated node as itself, or else the refusal.
inline std::string Outline(const absl::StatusOr<LoadedGraph>& loaded) {
  if (!loaded.ok()) return std::string(loaded.status().message());
  const Graph& graph = loaded->graph;
  std::string text;
  for (NodeIndex a = 0; a < graph.nodes(); ++a) {
    if (graph.degree(a) == 0) text += graph.labels().Text(a) + " ";
    for (const NodeIndex b : graph.neighbors(a)) {
      if (a < b)
        text += graph.labels().Text(a) + "-" + graph.labels().Text(b) + " ";
    }
  }
  return text.substr(0, text.size() - 1);
}

}  // namespace lockstep::testing
