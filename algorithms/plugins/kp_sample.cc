// The plugin `kp-sample`; see ruling/sample_dominators.h.

#include <cmath>

#include <lockstep/algorithms/power/degree_bound.h>
#include <lockstep/algorithms/ruling/sample_dominators.h>
#include <lockstep/algorithms/verify/samples.h>

namespace lockstep {
namespace {

constexpr NumberParameter kFactor = {
    .name = "factor",
    .help = "by which the chance grows in each stage (default: 2^sqrt(log n))",
    .least = 2,
    .most = uint64_t{1} << 32};

struct KpPlan {
  KpPlan(const Knowledge& known, const Arguments& arguments)
      : k(arguments.Get(kSmallPower)),
        degree(static_cast<double>(PowerDegreeBound(known, k))),
        factor(std::exp2(std::sqrt(known.id_bits))) {
    if (const auto given = arguments.Find(kFactor))
      factor = static_cast<double>(*given);
    stages = SamplingChances(known, degree, factor).size();
  }

  uint64_t k;
  double degree;
  double factor;
  uint64_t stages;
};

Figures KpGuarantee(const Input& input) {
  return KpSampleClaim(input.knowledge, input.arguments.Get(kSmallPower),
                       input.arguments.Find(kFactor));
}

const Registration kKpSample({
    .name = "kp-sample",
    .summary = "a sparse set, by sampling after Kothapalli and Pemmaraju; may "
               "rarely fail",
    .promise = "at most 12 * factor * ln n members within k hops of a member, "
               "domination k",
    .parameters = {kSmallPower, kFactor},
    .guarantee = KpGuarantee,
    .run = [](Network& net, const Input& input) -> Output {
      const KpPlan plan(net.knowledge(), input.arguments);
      return {.set = net.Publish(SampleDominators(net, plan.k, input.subset,
                                                  plan.degree, plan.factor)),
              .figures = {{"stages", plan.stages}}};
    },
    .verify =
        [](const Evidence& evidence) {
          return VerifySample(evidence,
                              evidence.input.arguments.Get(kSmallPower),
                              KpGuarantee(evidence.input));
        },
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      const KpPlan plan(known, arguments);
      return Rounds(plan.k) * plan.stages;
    },
});

}  // namespace
}  // namespace lockstep
