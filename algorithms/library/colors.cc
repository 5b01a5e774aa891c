#include <algorithm>
#include <utility>

#include <lockstep/algorithms/library/colors.h>
#include <lockstep/algorithms/library/power_run.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep {
namespace {

absl::StatusOr<NodeColors> RunForColors(const Graph& graph, uint64_t k,
                                        RunOptions options) {
  RunResult run = internal::RunOnPower("color", graph, k, std::move(options));
  static_assert(Column::kNone == NodeColors::kNone);
  const Buffer<uint32_t>& colors = run.output.columns.front().values;
  NodeColors result = {.color_of = {colors.begin(), colors.end()},
                       .costs = run.costs,
                       .phases = std::move(run.phases)};
  for (const uint32_t color : colors) {
    if (color != NodeColors::kNone) {
      result.count = std::max(result.count, color + 1);
    }
  }
  return result;
}

}  // namespace

absl::StatusOr<NodeColors> Color(const Graph& graph, uint64_t k,
                                 const RunOptions& options) {
  return Guarded([&] { return RunForColors(graph, k, options); });
}

absl::StatusOr<NodeColors> Color(const Graph& graph, uint64_t k,
                                 std::span<const double> scores,
                                 const RunOptions& options) {
  return Guarded([&] {
    return RunForColors(graph, k, internal::WithScores(graph, scores, options));
  });
}

}  // namespace lockstep
