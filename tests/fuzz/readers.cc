// The libFuzzer target of scripts/fuzz. The ordinary tests run it too.

#include "tests/fuzz/readers.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <iostream>

#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/io/load.h>

namespace lockstep::testing {
namespace {

std::string FaultIn(const absl::StatusOr<LoadedGraph>& loaded) {
  if (absl::IsInvalidArgument(loaded.status()) ||
      absl::IsResourceExhausted(loaded.status())) {
    return "";
  }
  if (!loaded.ok()) return loaded.status().ToString();
  const Graph& graph = loaded->graph;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (node < 200 && graph.labels().Find(graph.labels().Text(node)) != node) {
      return "a label does not lead back to its node";
    }
    NodeIndex least = 0;
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < least || neighbor == node || neighbor >= graph.nodes()) {
        return "a row is not sorted, simple and in range";
      }
      const auto back = graph.neighbors(neighbor);
      if (!std::binary_search(back.begin(), back.end(), node))
        return "an arc has no reverse";
      least = neighbor + 1;
    }
  }
  return "";
}

}  // namespace

std::string FaultOnReading(std::string_view bytes) {
  static const auto kAll = Formats();
  constexpr std::array kNames = {"g",         "g.graph", "g.mtx", "g.csv",
                                 "g.g6",      "g.gr",    "out.g", "g.sif",
                                 "g.adjlist", "g.tgf",   "g.lgl"};
  const char* name = kNames[bytes.size() % kNames.size()];
  const std::string format(kAll[bytes.size() % kAll.size()].name);
  return FaultIn(LoadGraphFromBytes(name, std::string(bytes))) +
         FaultIn(
             LoadGraphFromBytes(name, std::string(bytes),
                                {.format = format,
                                 .labels = bytes.size() % 2 == 0 ? "auto" : "",
                                 .bipartite = bytes.size() % 7 == 0}));
}

}  // namespace lockstep::testing

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  // A few bytes can declare many nodes, which is slow but no fault.
  lockstep::SetMemoryLimit(size_t{8} << 20);
  const std::string fault = lockstep::testing::FaultOnReading({data, size});
  if (fault.empty()) return 0;
  std::cerr << fault << '\n';
  std::abort();
}
