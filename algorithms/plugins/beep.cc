// One beep on G^k, as power_beep.h describes it.
//
// Output: the nodes that have another member of the subset within k hops.

#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/verify/beeps.h>
#include <lockstep/algorithms/verify/faults.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

const Registration kBeep({
    .name = "beep",
    .summary = "who hears a beep from --subset on G^k, with IDs against echoes",
    .promise = "exactly the nodes with another member within k hops",
    .parameters = {kPower},
    .guarantee = verify::NoWrongNodes,
    .run = [](Network& net, const Input& input) -> Output {
      PowerBeep beep(net, input.arguments.Get(kPower));
      return {.set = beep.Hear("beep", input.subset, NodeSet::All(net.size()))};
    },
    .verify =
        [](const Evidence& evidence) {
          return VerifyBeeps(evidence, evidence.input.arguments.Get(kPower));
        },
});

}  // namespace
}  // namespace lockstep
