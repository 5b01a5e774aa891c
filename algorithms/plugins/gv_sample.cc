// The plugin `gv-sample`. On G it is ruling/degree_sampling.h. A node cannot
// learn its degree in G^k quickly, so for k > 1 it is Ghaffari's extension, the
// coarse part of ruling/loglog_ruling.h, whose chances follow from the known
// degree. That takes 2k rounds of beeps for each of O(log log n) stages.

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/ruling/degree_sampling.h>
#include <lockstep/algorithms/ruling/loglog_ruling.h>
#include <lockstep/algorithms/sparsify/sample.h>
#include <lockstep/algorithms/verify/samples.h>

namespace lockstep {
namespace {

Output RunGvSample(Network& net, const Input& input) {
  const uint64_t k = input.arguments.Get(kSmallPower);
  if (k == 1) {
    return {.set = net.Publish(SampleByDegrees(net, input.subset)),
            .figures = {{"stages", DegreeSamplingStages(net.knowledge())}}};
  }
  const LogLogPlan plan(net.knowledge(), k);
  NodeSet members = input.subset;
  for (size_t index = 0; index < plan.chances.size(); ++index) {
    const Scope iteration = net.Iteration(index);
    const NodeSet sampled = SampleNodes(net, members, plan.chances[index]);
    members -=
        SpreadVerdict(net, "knock-out", 2 * k, sampled, members - sampled) -
        sampled;
  }
  return {.set = net.Publish(members),
          .figures = {{"stages", uint64_t{plan.chances.size()}}}};
}

Figures GvGuarantee(const Input& input) {
  return GvSampleClaim(input.knowledge, input.arguments.Get(kSmallPower));
}

const Registration kGvSample({
    .name = "gv-sample",
    .summary =
        "a sparse set, by sampling after Gfeller and Vicari; may rarely fail",
    .promise = "O(log^2 n) members within k hops of a member, domination "
               "O(k log log n)",
    .parameters = {kSmallPower},
    .guarantee = GvGuarantee,
    .run = RunGvSample,
    .verify =
        [](const Evidence& evidence) {
          return VerifySample(evidence,
                              evidence.input.arguments.Get(kSmallPower),
                              GvGuarantee(evidence.input));
        },
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      const uint64_t k = arguments.Get(kSmallPower);
      if (k == 1) return DegreeSamplingRounds(known);
      return Rounds(2 * k) * LogLogPlan(known, k).chances.size();
    },
});

}  // namespace
}  // namespace lockstep
