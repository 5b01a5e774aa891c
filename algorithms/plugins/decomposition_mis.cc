// An MIS of G from a network decomposition, colour by colour.
//
// Output: a maximal independent set.
// Model:  LOCAL, deterministic unless the method is random. Under a bandwidth,
//         each step of the gathering is charged for the whole graph's edges.
// Rounds: O~(log^4 n). Per colour: making it, four passes over its trees, and
//         two exchanges.
// Source: the first row of the paper's table, on decompose/methods.h in place
//         of the decomposition of Rozhon and Ghaffari. A colour is made only of
//         the nodes that are still undecided.

#include <utility>

#include <lockstep/algorithms/decompose/hashed_color.h>
#include <lockstep/algorithms/mis/partial_mis.h>
#include <lockstep/algorithms/plugins/decompose_parameters.h>
#include <lockstep/algorithms/shattering/clusters.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {
namespace {

// Each centre gathers its cluster and picks. No two clusters are adjacent.
void SolveColor(Network& net, const ColorClass& color, uint64_t depth,
                PartialMis& mis) {
  const Scope phase = net.Phase("solve");
  Clusters clusters = {DisjointTrees(net, depth), NodeSet(net.size()),
                       color.members, NodeSet(net.size())};
  clusters.trees.nodes = color.in_trees;
  net.Local(
      "sit", &color.in_trees,
      [](auto& /*node*/, const ClusterSeat& own, TreeSeat& seat, Flag leader) {
        const bool centre = own.via == tokens::kOwnToken;
        leader = centre;
        seat = {centre ? kNoPort : static_cast<Port>(own.via), own.level};
      },
      color.seats, clusters.trees.seats, clusters.leaders);
  const ShortIds ids = AssignShortIds(net, clusters);
  mis.Admit(net, SolveAtLeaders(net, clusters.trees, ids).winners);
}

Output RunDecompositionMis(Network& net, const Input& input) {
  const DecompositionMethod method = MethodOf(input.arguments);
  const bool random = method == DecompositionMethod::kRandom;
  const tokens::Plan plan = DecompositionPlan(net.knowledge(), {});
  PartialMis mis(net, 1, input.subset);
  uint64_t colors = 0;
  const auto solve = [&](const auto& make_color) {
    colors += mis.undecided.Empty() ? 0 : 1;
    const ColorClass color = [&] {
      const Scope phase = net.Phase("decompose");
      return make_color();
    }();
    SolveColor(net, color, plan.horizon, mis);
    return !mis.undecided.Empty();
  };
  net.Repeat(GuessedColors(net.knowledge(), method), [&](uint64_t index) {
    return solve([&] {
      return HashedColor(net, 1, random ? std::nullopt : std::optional(index),
                         mis.undecided);
    });
  });
  if (!mis.undecided.Empty()) {  // Nothing follows.
    net.Repeat(plan.colors, [&](uint64_t /*index*/) {
      return solve([&] { return MakeColor(net, {}, mis.undecided); });
    });
  }
  return {.set = std::move(mis.set), .figures = {{"colors", colors}}};
}

std::optional<Rounds> DecompositionMisBound(const Knowledge& known,
                                            const Arguments& arguments) {
  const DecompositionMethod method = MethodOf(arguments);
  const tokens::Plan plan = DecompositionPlan(known, {});
  const Rounds solving = ShortIdRounds(known, plan.horizon) +
                         GatheringRounds(known, plan.horizon) + 1;
  return DecomposeByRounds(known, method, 1) +
         solving * (GuessedColors(known, method) + plan.colors);
}

const Registration kDecompositionMis({
    .name = "decomposition-mis",
    .summary = "a maximal independent set of G, colour by colour of a "
               "decomposition; for unlimited bandwidth",
    .promise = "independence 2, domination 1",
    .parameters = {kMethod},
    .guarantee = MisGuarantee,
    .run = RunDecompositionMis,
    .verify = VerifyRulingSet,
    .rounds_bound = DecompositionMisBound,
});

}  // namespace
}  // namespace lockstep
