// Flooding: every node learns the smallest ID in its component.
//
// Output: that node, for each node. With a subset only its members compete, and
//         a component without one has no output.
// Model:  CONGEST, deterministic.
// Rounds: the time until the outputs are stable, at most the diameter + 1. The
//         nodes are sure of them only at the budget of n.

#include <lockstep/algorithms/verify/components.h>
#include <lockstep/algorithms/verify/faults.h>
#include <lockstep/engine/plugin/algorithm.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {
namespace {

struct SpreadSmallest {
  using Message = NodeId;
  using Reduction = Minimum<NodeId>;
  static constexpr bool kRunsInBlocks = true;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, auto&& smallest) const {
    const auto offer = node.step() == 0 ? node.id() : node.inbox();
    node.Where(offer < smallest, [&] {
      node.SetOutput(smallest, offer);
      node.Broadcast(offer);
    });
  }
};

Output Flood(Network& net, const Input& input) {
  PerNode<NodeId> smallest(net.size(), Column::kNone);
  net.Run("flood", SpreadSmallest{},
          {.budget = net.knowledge().nodes,
           .fragment = true,
           .starters = &input.subset},
          smallest);
  Output output;
  output.columns.push_back(
      {"smallest", Column::Kind::kId, std::move(smallest).Release()});
  return output;
}

const Registration kFlood({
    .name = "flood",
    .summary = "the node with the smallest ID in each component, by flooding",
    .promise = "all nodes of a component name its smallest ID",
    .guarantee = verify::NoWrongNodes,
    .run = Flood,
    .verify = VerifySmallestIds,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments&) -> std::optional<Rounds> {
      return Rounds(known.nodes) * known.RoundsFor(known.id_bits);
    },
});

}  // namespace
}  // namespace lockstep
