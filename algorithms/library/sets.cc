#include <optional>
#include <string>
#include <utility>

#include <lockstep/algorithms/library/power_run.h>
#include <lockstep/algorithms/library/sets.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep {
namespace {

absl::StatusOr<SetResult> RunForSet(
    std::string_view name, const Graph& graph, uint64_t k,
    const RunOptions& given, std::optional<uint64_t> beta = std::nullopt) {
  return Guarded([&]() -> absl::StatusOr<SetResult> {
    RunOptions options = given;
    if (beta) options.arguments["beta"] = std::to_string(*beta);
    RunResult run = internal::RunOnPower(name, graph, k, std::move(options));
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
  return RunForSet(name, graph, k, options);
}

absl::StatusOr<SetResult> RulingSet(const Graph& graph, uint64_t k,
                                    uint64_t beta, const RunOptions& options) {
  return RunForSet("beta-ruling", graph, k, options, beta);
}

absl::StatusOr<SetResult> DeterministicRulingSet(const Graph& graph, uint64_t k,
                                                 const RunOptions& options) {
  return RunForSet("det-ruling", graph, k, options);
}

}  // namespace lockstep
