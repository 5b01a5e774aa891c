// The command line with none of the built-in algorithms, and a few plugins that
// each provoke one of its behaviours.
#include <fstream>
#include <string>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr std::string_view kMoods[] = {"calm", "wild"};
constexpr NumberParameter kSize = {"size", "a number of the test's own", 7};
constexpr FlagParameter kLoud = {"loud", "a flag of the test's own"};
constexpr ChoiceParameter kMood = {"mood", "a choice", kMoods};
constexpr NodeParameter kHome = {"home", "a node"};

Figures NoGuarantee(const Input& /*input*/) { return {}; }

Output ChooseAll(Network& /*network*/, const Input& input) {
  return {.set = input.subset};
}

Verdict Accept(const Evidence& /*evidence*/) { return {}; }

// Returns when the pipe "gate" has been opened for writing and closed again.
void WaitAtGate() { std::ifstream("gate").get(); }

Algorithm Plugin(const std::string& name, std::vector<Parameter> parameters,
                 decltype(Algorithm::run) run = ChooseAll,
                 decltype(Algorithm::verify) verify = Accept) {
  return {.name = name,
          .summary = "the summary of " + name,
          .promise = "the promise of " + name,
          .parameters = std::move(parameters),
          .guarantee = NoGuarantee,
          .run = run,
          .verify = verify};
}

const Registration kPlugins[] = {
    Registration(Plugin("everyone", {kSize, kLoud, kMood, kHome})),
    // Its --loud takes a value, where the other's does not.
    Registration(Plugin("volume", {NumberParameter{"loud", "how loud", 0}})),
    Registration(
        Plugin("clash", {NumberParameter{"seed", "a second seed", 0}})),
    Registration(Plugin("wrong", {}, ChooseAll,
                        [](const Evidence& evidence) {
                          if (evidence.output.set->Count() < 2)
                            return Verdict{};
                          return Verdict{.failure = "0 and 1 are both chosen"};
                        })),
    Registration(Plugin("lawless", {},
                        [](Network&, const Input&) -> Output {
                          FailModel("a rule is broken");
                        })),
    Registration(Plugin("stall-run", {},
                        [](Network& network, const Input& input) {
                          WaitAtGate();
                          return ChooseAll(network, input);
                        })),
    Registration(Plugin("stall-verify", {}, ChooseAll, [](const Evidence&) {
      WaitAtGate();
      return Verdict{};
    }))};

}  // namespace
}  // namespace lockstep
