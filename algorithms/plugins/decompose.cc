// The plugin `decompose`; see decomposition.h.
//
// Output: each node's colour, from 0, and its cluster's centre.

#include <memory>
#include <utility>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/verify/clusters.h>

namespace lockstep {
namespace {

Output RunDecompose(Network& net, const Input& input) {
  const Decomposition decomposition =
      Decompose(net, {.k = input.arguments.Get(kSmallPower)}, input.subset);
  PerNode<uint32_t> colors(net.size(), Column::kNone);
  PerNode<NodeId> centres(net.size(), Column::kNone);
  const auto trees = std::make_shared<SteinerTrees>();
  for (const ColorClass& color : decomposition.colors) {
    auto& links = trees->emplace_back();
    for (const NodeIndex node : color.in_trees.Members()) {
      const ClusterSeat& seat = color.seats.Collect()[node];
      links.push_back({node, seat.cluster, static_cast<Port>(seat.via)});
      if (!color.members.Contains(node)) continue;
      colors.Collect()[node] = static_cast<uint32_t>(trees->size() - 1);
      centres.Collect()[node] = seat.cluster;
    }
  }
  Output output = {.certificate = trees};
  output.columns.push_back(
      {"color", Column::Kind::kNumber, std::move(colors).Release()});
  output.columns.push_back(
      {"cluster", Column::Kind::kId, std::move(centres).Release()});
  return output;
}

const Registration kDecompose({
    .name = "decompose",
    .summary =
        "a deterministic network decomposition of G^k, with Steiner trees",
    .promise = "separation k+1, radius O(k log n), O(log n log log n) colours",
    .parameters = {kSmallPower},
    .guarantee =
        [](const Input& input) {
          return ClusterGuarantee(input.knowledge.nodes,
                                  input.arguments.Get(kSmallPower));
        },
    .run = RunDecompose,
    .verify = VerifyClusters,
});

}  // namespace
}  // namespace lockstep
