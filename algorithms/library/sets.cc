#include <string>
#include <utility>

#include <lockstep/algorithms/library/sets.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep {
namespace {

absl::StatusOr<SetResult> RunForSet(
    std::string_view name, const Graph& graph, const RunOptions& given,
    const std::map<std::string, uint64_t>& numbers) {
  return Guarded([&]() -> absl::StatusOr<SetResult> {
    RunOptions options = given;
    for (const auto& [key, number] : numbers) {
      options.arguments[key] = std::to_string(number);
    }
    RunResult run =
        Require(RunAlgorithm(*Require(FindAlgorithm(name)), graph, options));
    if (run.verified == false) return absl::InternalError(run.failure);
    const auto bound = [&](std::string_view key) {
      return std::get<uint64_t>(FindFigure(run.guarantee, key));
    };
    return SetResult{run.output.set->Members(), bound("independence"),
                     bound("domination"), run.costs, std::move(run.phases)};
  });
}

}  // namespace

absl::StatusOr<SetResult> MaximalIndependentSet(const Graph& graph, uint64_t k,
                                                const RunOptions& options,
                                                MisMethod method) {
  const std::string_view name = method == MisMethod::kLuby      ? "luby"
                                : method == MisMethod::kBeeping ? "beeping-mis"
                                                                : "power-mis";
  return RunForSet(name, graph, options, {{"k", k}});
}

absl::StatusOr<SetResult> RulingSet(const Graph& graph, uint64_t k,
                                    uint64_t beta, const RunOptions& options) {
  return RunForSet("beta-ruling", graph, options, {{"k", k}, {"beta", beta}});
}

absl::StatusOr<SetResult> DeterministicRulingSet(const Graph& graph, uint64_t k,
                                                 const RunOptions& options) {
  return RunForSet("det-ruling", graph, options, {{"k", k}});
}

}  // namespace lockstep
