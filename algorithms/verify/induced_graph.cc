#include <algorithm>
#include <numeric>
#include <utility>

#include <lockstep/algorithms/verify/induced_graph.h>
#include <lockstep/engine/base/parallel.h>

namespace lockstep::verify {

Graph InducedGraph(const Graph& graph, const NodeSet& kept) {
  const auto is_kept = [&](NodeIndex node) { return kept.Contains(node); };
  const auto for_kept_rows = [&](const auto& visit) {
    ParallelFor(graph.nodes(), 1 << 13, [&](size_t begin, size_t end) {
      for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
        if (is_kept(node)) visit(node, graph.neighbors(node));
      }
    });
  };
  Buffer<ArcIndex> offsets(graph.nodes() + size_t{1});
  for_kept_rows([&](NodeIndex node, auto row) {
    offsets[node + size_t{1}] = std::ranges::count_if(row, is_kept);
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  Buffer<NodeIndex> targets(offsets[graph.nodes()]);
  for_kept_rows([&](NodeIndex node, auto row) {
    std::ranges::copy_if(row, targets.data() + offsets[node], is_kept);
  });
  return {std::move(offsets), std::move(targets), graph.labels()};
}

}  // namespace lockstep::verify
