// A maximal matching, as a plugin from outside the project.
//
// Output: a set of edges that share no node, and to which none can be added.
// Model:  CONGEST, randomized; always right.
// Rounds: 3 per iteration. Each node tosses a coin: on heads it proposes to a
//         random unmatched neighbour, and on tails it accepts one proposal.
#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lockstep/plugin.h>

namespace {

using namespace lockstep;

struct Propose {
  enum class Message { kProposal, kAcceptance, kTaken };
  auto widths(const Knowledge& /*known*/) const { return Widths(2); }

  // `taken` marks the ports of neighbours that are known to be matched.
  void Step(auto& node, std::span<bool> matched, std::span<bool> taken,
            Flag proposed, Flag undecided) const {
    Port partner = kNoPort;
    for (const auto [port, message] : node.inbox()) {
      if (message == Message::kTaken) {
        taken[port] = true;
      } else if (message == Message::kAcceptance || !proposed) {
        partner = port;
      }
    }
    if (partner != kNoPort) {
      node.SetOutput(matched[partner], true);
      if (!proposed) node.Send(partner, Message::kAcceptance);
      for (Port port = 0; port < node.degree(); ++port) {
        if (port != partner && !taken[port]) node.Send(port, Message::kTaken);
      }
    }
    const uint64_t choices = std::ranges::count(taken, false);
    if (partner != kNoPort || choices == 0) {
      node.SetOutput(undecided, false);
      node.Halt();
    } else if (node.step() == 0) {
      proposed = node.random().Chance(0.5);
      if (!proposed) return;
      uint64_t skip = node.random().Below(choices);
      Port port = 0;
      while (taken[port] || skip-- > 0) ++port;
      node.Send(port, Message::kProposal);
    }
  }
};

Output Match(Network& net, const Input& /*input*/) {
  PerPort<bool> matched = net.NewPerPort<bool>();
  PerPort<bool> taken = net.NewPerPort<bool>();
  NodeSet proposed(net.size());
  NodeSet undecided = NodeSet::All(net.size());
  // Nothing follows this loop, so it may end once the rest would be silent.
  for (uint64_t i = 0; !undecided.Empty(); ++i) {
    const Scope iteration = net.Iteration(i);
    net.Run("propose", Propose{},
            {.budget = 3, .fragment = true, .participants = &undecided},
            matched, taken, proposed, undecided);
  }
  return {.edges = EdgeSet{std::move(matched).Release()}};
}

Verdict Verify(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  std::vector<uint32_t> partners(graph.nodes());
  for (const auto& [a, b] : evidence.output.edges.value().pairs) {
    ++partners[a];
    ++partners[b];
  }
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (partners[node] > 1) {
      return {{}, graph.labels().Text(node) + " is matched more than once"};
    }
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (partners[node] + partners[neighbor] != 0) continue;
      return {{}, graph.labels().Text(node) + " could still be matched"};
    }
  }
  return {};
}

const Registration kMatching({
    .name = "matching",
    .summary = "a maximal matching, by random proposals",
    .promise = "no two edges share a node, and no edge can be added",
    .parameters = {},
    .takes_subset = false,
    .run = Match,
    .verify = Verify,
});

}  // namespace
