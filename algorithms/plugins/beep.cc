// One beep on G^k, as power_beep.h describes it.
//
// Output: the nodes that have another member of the subset within k hops.
// Rounds: k exchanges, since only then does a node know that it hears nothing.

#include <utility>

#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/verify/beeps.h>
#include <lockstep/algorithms/verify/faults.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

const Registration kBeep({
    .name = "beep",
    .summary =
        "who hears a beep from the subset on G^k, with IDs against echoes",
    .promise = "exactly the nodes with another member within k hops",
    .parameters = {kPower},
    .guarantee = verify::NoWrongNodes,
    .run = [](Network& net, const Input& input) -> Output {
      PowerBeep beep(net, input.arguments.Get(kPower));
      const NodeSet all = NodeSet::All(net.size());
      NodeSet heard = beep.Hear("beep", input.subset, all);
      net.NoteDecided(heard);
      const NodeSet others = all - heard;
      net.Local("silence", &others, [](auto& node) { node.ConfirmOutput(); });
      return {.set = std::move(heard)};
    },
    .verify =
        [](const Evidence& evidence) {
          return VerifyBeeps(evidence, evidence.input.arguments.Get(kPower));
        },
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return PowerBeep::HearRounds(known, arguments.Get(kPower));
    },
});

}  // namespace
}  // namespace lockstep
