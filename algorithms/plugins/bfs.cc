// Breadth-first search.
//
// Output: each node's parent (a root is its own) and depth. From --source, the
//         other components have no output; without it, each component elects a
//         root, among the subset if one is given.
// Model:  CONGEST, deterministic.
// Rounds: with an election, as in spanning_tree.h. From a source, the time
// until
//         the tree is stable, its eccentricity + 1; a node that hears nothing
//         is sure of that only at the budget of n.

#include <utility>

#include <lockstep/algorithms/trees/spanning_tree.h>
#include <lockstep/algorithms/verify/components.h>
#include <lockstep/algorithms/verify/faults.h>
#include <lockstep/engine/plugin/algorithm.h>
#include <lockstep/engine/plugin/fault_refusal.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {
namespace {

constexpr NodeParameter kSource = {
    .name = "source", .help = "the root; by default each component elects one"};

struct Explore {
  using Message = Signal;

  void Step(auto& node, Port& parent, uint32_t& depth) const {
    parent = node.step() == 0 ? Column::kSelf : node.inbox();
    node.SetOutput(depth, static_cast<uint32_t>(node.step()));
    node.Broadcast({});
    node.Halt();
  }
};

Output Bfs(Network& net, const Input& input) {
  PerNode<Port> parents(net.size(), Column::kNone);
  PerNode<uint32_t> depths(net.size(), Column::kNone);
  if (const auto source = input.arguments.Find(kSource)) {
    if (!input.subset.Contains(*source)) {
      FailOption("source", " is not among the nodes of " + Spell("subset"));
    }
    NodeSet root(net.size());
    root.Insert(*source);
    net.Run("bfs", Explore{},
            {.budget = net.knowledge().nodes, .starters = &root}, parents,
            depths);
  } else {
    const SpanningTree tree = ElectLeaders(net, input.subset);
    const auto report = [](auto& node, const TreePlace& place, Port& parent,
                           uint32_t& depth) {
      if (!place.root_is_candidate) return node.ConfirmOutput();
      parent = place.depth == 0 ? Column::kSelf : place.parent;
      node.SetOutput(depth, place.depth);
    };
    net.Local("report", nullptr, report, tree, parents, depths);
  }
  Output output;
  output.columns.push_back(
      {"parent", Column::Kind::kPort, std::move(parents).Release()});
  output.columns.push_back(
      {"depth", Column::Kind::kNumber, std::move(depths).Release()});
  return output;
}

const FaultRefusal kBfsFaults("bfs", [](const Arguments& arguments) {
  return FindFigure(arguments.values(), kSource.name) != Value()
             ? ""
             : "its election relies on every message arriving; give " +
                   Spell("source");
});

const Registration kBfs({
    .name = "bfs",
    .summary = "a BFS tree from a source, or from a leader in each component",
    .promise = "each depth is the distance to the root, through the parent",
    .parameters = {kSource},
    .guarantee = verify::NoWrongNodes,
    .run = Bfs,
    .verify =
        [](const Evidence& evidence) {
          return VerifyBfsForest(evidence,
                                 evidence.input.arguments.Find(kSource));
        },
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return arguments.Find(kSource) ? known.nodes : ElectionRounds(known);
    },
});

}  // namespace
}  // namespace lockstep
