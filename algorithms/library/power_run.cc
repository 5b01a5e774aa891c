#include <string>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/library/power_run.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/plugin/yielding.h>

namespace lockstep::internal {

RunResult RunOnPower(std::string_view name, const Graph& graph, uint64_t k,
                     RunOptions options) {
  options.arguments["k"] = std::to_string(k);
  RunResult run =
      Require(RunAlgorithm(*Require(FindBuiltIn(name)), graph, options));
  if (run.verified == false) throw Failure(absl::InternalError(run.failure));
  return run;
}

RunOptions WithScores(const Graph& graph, std::span<const double> scores,
                      RunOptions options) {
  if (options.inputs) FailInput("options.inputs is set beside the scores");
  if (scores.size() != graph.nodes()) {
    FailInput(absl::StrCat("there are ", scores.size(), " scores for ",
                           graph.nodes(), " nodes"));
  }
  options.inputs.emplace().emplace_back(
      std::vector<double>(scores.begin(), scores.end()));
  return options;
}

}  // namespace lockstep::internal
