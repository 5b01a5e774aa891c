// Sampling that takes the square root of the degree in each phase.
//
// Output: a set with O(log n) members within k hops of any node, with high
//         probability, and domination 2k per phase.
// Model:  beeping, randomized.
// Rounds: 2k for each of O(log log n) phases.
// Source: the idea of Gfeller and Vicari, with the schedule of the coarse part
//         of ruling/loglog_ruling.h. Its chances follow from the known degree,
//         and not from each node's own.

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/ruling/loglog_ruling.h>
#include <lockstep/algorithms/sparsify/sample.h>
#include <lockstep/algorithms/verify/sparse_set.h>

namespace lockstep {
namespace {

Output RunGvSample(Network& net, const Input& input) {
  const LogLogPlan plan(net.knowledge(), input.arguments.Get(kSmallPower));
  NodeSet members = input.subset;
  for (size_t index = 0; index < plan.chances.size(); ++index) {
    const Scope iteration = net.Iteration(index);
    const NodeSet sampled = SampleNodes(net, members, plan.chances[index]);
    members -= SpreadFlag(net, "knock-out", 2 * plan.k, sampled) - sampled;
  }
  return {.set = net.Publish(members),
          .figures = {{"stages", uint64_t{plan.chances.size()}}}};
}

const Registration kGvSample({
    .name = "gv-sample",
    .summary =
        "a sparse set, by sampling after Gfeller and Vicari; may rarely fail",
    .promise =
        "O(log n) members within k hops of any node, domination O(k log log n)",
    .parameters = {kSmallPower},
    .guarantee = [](const Input& input) -> Figures {
      const LogLogPlan plan(input.knowledge, input.arguments.Get(kSmallPower));
      return {{"max_q_degree", plan.crowds.empty()
                                   ? PowerDegreeBound(input.knowledge, plan.k)
                                   : plan.crowds.back()},
              {"domination", 2 * plan.k * plan.chances.size()}};
    },
    .run = RunGvSample,
    .verify =
        [](const Evidence& evidence) {
          return VerifySparseSet(evidence,
                                 evidence.input.arguments.Get(kSmallPower));
        },
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      const LogLogPlan plan(known, arguments.Get(kSmallPower));
      return Rounds(2 * plan.k) * plan.chances.size();
    },
});

}  // namespace
}  // namespace lockstep
