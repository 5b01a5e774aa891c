// The plugin that the README shows.
#include <algorithm>
#include <utility>

#include <lockstep/plugin.h>

namespace {
using namespace lockstep;

// Each node learns the largest ID within k hops, in k rounds.
struct PassOnLargest {
  uint64_t hops;

  using Message = NodeId;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  // This runs for one node, in the first step and whenever it has mail.
  void Step(auto& node, NodeId& largest) const {
    NodeId best = node.id();
    for (const auto [port, id] : node.inbox()) best = std::max(best, id);
    if (node.step() > 0 && best <= largest) return;
    node.SetOutput(largest, best);
    if (node.step() < hops) node.Broadcast(best);
  }
};

Output Largest(Network& net, const Input& input) {
  const uint64_t k = input.arguments.Get(kPower);
  PerNode<NodeId> largest(net.size());
  net.Run("pass-on", PassOnLargest{k}, {.budget = k}, largest);
  Output output;
  output.columns.push_back(
      {"largest", Column::Kind::kId, std::move(largest).Release()});
  return output;
}

const Registration kLargest({.name = "largest",
                             .parameters = {kPower},
                             .takes_subset = false,
                             .run = Largest});
}  // namespace
