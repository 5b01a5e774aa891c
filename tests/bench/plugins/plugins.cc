// The command line with none of the built-in algorithms, and a few plugins that
// each provoke one of its behaviours.
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>
#include <thread>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr std::string_view kMoods[] = {"calm", "wild"};
constexpr NumberParameter kSize = {"size", "a number of the test's own", 7};
constexpr FlagParameter kLoud = {"loud", "a flag of the test's own"};
constexpr ChoiceParameter kMood = {"mood", "a choice", kMoods};
constexpr NodeParameter kHome = {"home", "a node"};
constexpr std::string_view kEnds[] = {"kill", "abort", "exit",        "thread",
                                      "term", "all",   "$(touch 'x')"};
constexpr ChoiceParameter kEnd = {"end", "how the process ends", kEnds};
constexpr FlagParameter kRoff = {"roff", ".so \\fB, 'if'"};

Figures NoGuarantee(const Input& /*input*/) { return {}; }

Output ChooseAll(Network& /*network*/, const Input& input) {
  return {.set = input.subset};
}

Verdict Accept(const Evidence& /*evidence*/) { return {}; }

// Returns when the pipe "gate" has been opened for writing and closed again.
void WaitAtGate() { std::ifstream("gate").get(); }

Output EndProcess(Network& /*network*/, const Input& input) {
  const std::string end =
      std::get<std::string>(FindFigure(input.arguments.values(), "end"));
  if (end == "abort") std::abort();
  if (end == "exit") _exit(7);
  if (end == "term") std::raise(SIGTERM);
  if (end == "thread") {
    // As when one of oneTBB's threads cannot start the next.
    std::thread([] {
      throw std::runtime_error("pthread_create has failed");
    }).join();
  }
  // Only for a sweep, whose worker this is.
  if (end == "all") kill(getppid(), SIGKILL);
  std::raise(SIGKILL);
  return {};
}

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
    Registration(Plugin("fatal", {kEnd, kRoff}, EndProcess)),
    Registration(Plugin("namer", {NumberParameter{"labels", "how many", 0}})),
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
