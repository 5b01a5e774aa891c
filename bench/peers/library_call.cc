// What a user of the library pays: from CSR arrays to a verified set.
#include <utility>
#include <vector>

#include <lockstep/bench/peers/contenders.h>
#include <lockstep/engine/base/stopwatch.h>
#include <lockstep/lockstep.h>

namespace lockstep::suite {
namespace {

using SetCall = absl::StatusOr<SetResult> (*)(const Graph&);

Contender FromArrays(const std::string& name, SetCall call) {
  return {"from-csr/" + name + "/k:2", [call](const Graph& graph) -> Trial {
            return [call,
                    offsets = std::vector<int>(graph.offsets().begin(),
                                               graph.offsets().end()),
                    targets = std::vector<int>(graph.targets().begin(),
                                               graph.targets().end())](
                       const StopClock& stop_clock) {
              const Stopwatch stopwatch;
              Require(call(Require(GraphFromCsr(offsets, targets))));
              Sample sample = {stopwatch.seconds()};
              if (stop_clock) stop_clock();
              return sample;
            };
          }};
}

}  // namespace

Contender LibraryLuby() {
  return FromArrays("luby", [](const Graph& graph) {
    return MaximalIndependentSet(graph, 2);
  });
}

Contender LibraryPowerMis() {
  return FromArrays("power-mis", [](const Graph& graph) {
    return MaximalIndependentSet(graph, 2, {}, MisMethod::kShattering);
  });
}

Contender LibraryDetRuling() {
  return FromArrays("det-ruling", [](const Graph& graph) {
    return DeterministicRulingSet(graph, 2);
  });
}

}  // namespace lockstep::suite
