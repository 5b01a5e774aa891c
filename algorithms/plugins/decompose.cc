// The plugin `decompose`; see decompose/methods.h.
//
// Output: each node's colour, from 0, and its cluster's centre.

#include <memory>
#include <utility>

#include <lockstep/algorithms/decompose/methods.h>
#include <lockstep/algorithms/plugins/decompose_parameters.h>
#include <lockstep/algorithms/verify/clusters.h>

namespace lockstep {
namespace {

Output RunDecompose(Network& net, const Input& input) {
  const uint64_t k = input.arguments.Get(kSmallPower);
  const std::vector<ColorClass> classes =
      DecomposeBy(net, MethodOf(input.arguments), k, input.subset);
  PerNode<uint32_t> colors(net.size(), Column::kNone);
  PerNode<NodeId> centres(net.size(), Column::kNone);
  const auto trees = std::make_shared<SteinerTrees>();
  for (const ColorClass& color : classes) {
    auto& links = trees->emplace_back();
    for (const NodeIndex node : color.in_trees.Members()) {
      const ClusterSeat& seat = color.seats.Collect()[node];
      links.push_back({node, seat.cluster, static_cast<Port>(seat.via)});
      if (!color.members.Contains(node)) continue;
      colors.Collect()[node] = static_cast<uint32_t>(trees->size() - 1);
      centres.Collect()[node] = seat.cluster;
    }
  }
  // The run stops after the colours that it needs, but an algorithm that goes
  // on is charged for all that the guarantee allows, as is rounds_bound.
  Output output = {.certificate = trees};
  output.figures = {{"derandomized_color_rounds",
                     ColorRounds(net.knowledge(), {.k = k}).count()}};
  output.columns.push_back(
      {"color", Column::Kind::kNumber, std::move(colors).Release()});
  output.columns.push_back(
      {"cluster", Column::Kind::kId, std::move(centres).Release()});
  return output;
}

const Registration kDecompose({
    .name = "decompose",
    .summary = "a network decomposition of G^k with Steiner trees, by default "
               "deterministic",
    .promise = "separation k+1, radius O(k log n), O(log n log log n) colours",
    .parameters = {kSmallPower, kMethod},
    .guarantee =
        [](const Input& input) {
          return ClusterGuarantee(
              input.knowledge.nodes, input.arguments.Get(kSmallPower),
              MethodOf(input.arguments) != DecompositionMethod::kDerandomized);
        },
    .run = RunDecompose,
    .verify = VerifyClusters,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return DecomposeByRounds(known, MethodOf(arguments),
                               arguments.Get(kSmallPower));
    },
});

}  // namespace
}  // namespace lockstep
