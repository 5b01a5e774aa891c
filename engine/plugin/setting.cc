#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/plugin/setting.h>

namespace lockstep::internal {
namespace {

void CheckSuppliedIds(std::span<const NodeId> ids, NodeIndex nodes) {
  if (ids.size() != nodes) {
    FailInput(
        absl::StrCat("there are ", ids.size(), " IDs for ", nodes, " nodes"));
  }
  auto sorted = Buffer<NodeId>::CopyOf(ids);
  std::sort(sorted.begin(), sorted.end());
  const NodeId* twin = std::adjacent_find(sorted.begin(), sorted.end());
  if (twin != sorted.end()) {
    FailInput(absl::StrCat("two nodes have the ID ", *twin));
  }
  if (sorted[nodes - 1] == Column::kNone) {
    FailInput("IDs must be below 2^32 - 1");
  }
}

}  // namespace

Buffer<NodeId> AssignIds(const Graph& graph, const RunOptions& options) {
  const NodeIndex nodes = graph.nodes();
  if (!options.ids.empty()) {
    CheckSuppliedIds(options.ids, nodes);
    return Buffer<NodeId>::CopyOf(options.ids);
  }
  if (options.id_order == IdOrder::kInput) return {};
  Buffer<NodeId> ids(nodes);
  const uint64_t key = Mix(options.seed, 1);
  ParallelFor(nodes, 1 << 14, [&](size_t begin, size_t end) {
    for (size_t node = begin; node < end; ++node) {
      ids[node] = static_cast<NodeId>(options.id_order == IdOrder::kReversed
                                          ? nodes - 1 - node
                                          : Permute(node, nodes, key));
    }
  });
  return ids;
}

Knowledge CommonKnowledge(const Graph& graph, const RunOptions& options) {
  const auto& ids = options.ids;
  const uint64_t id_range =
      ids.empty() ? graph.nodes()
                  : uint64_t{*std::max_element(ids.begin(), ids.end())} + 1;
  const uint64_t nodes = options.known_nodes.value_or(id_range);
  if (nodes < id_range) {
    FailOption(
        "known-n",
        absl::StrCat(" is ", nodes, ", but ",
                     ids.empty()
                         ? absl::StrCat("the graph has ", id_range, " nodes")
                         : absl::StrCat("one ID is ", id_range - 1)));
  }
  const uint64_t degree = options.known_degree.value_or(graph.max_degree());
  if (degree < graph.max_degree()) {
    FailOption(
        "known-degree",
        absl::StrCat(" is ", degree, ", but the graph has a node of degree ",
                     graph.max_degree()));
  }
  // Every node can tell that no degree reaches n.
  Knowledge knowledge =
      Knowledge::For(nodes, std::min(degree, std::max<uint64_t>(nodes, 1) - 1));
  knowledge.bandwidth = options.bandwidth.value_or(knowledge.bandwidth);
  return knowledge;
}

}  // namespace lockstep::internal
