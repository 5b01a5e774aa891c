// The one path by which the command line, the suite and the library run an
// algorithm.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/model/conditions.h>
#include <lockstep/engine/model/costs.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

enum class IdOrder { kInput, kReversed, kRandom };

inline constexpr uint64_t kMaxKnownNodes = uint64_t{1} << 48;

struct RunOptions {
  ArgumentTexts arguments;
  uint64_t seed = 1;
  size_t threads = 0;                 // 0: the caller's task arena.
  std::optional<uint64_t> bandwidth;  // Bits, or kUnlimited.
  IdOrder id_order = IdOrder::kInput;
  // If not empty, one ID per node, in place of `id_order`: distinct, and below
  // both 2^32 - 1 and `known_nodes`, which then defaults to the largest + 1.
  std::vector<NodeId> ids;
  std::optional<uint64_t> known_nodes;
  std::optional<uint64_t> known_degree;
  std::optional<NodeSet> subset;
  bool verify = true;
  Supervision supervision;
  // One for each of Algorithm::inputs.
  std::optional<std::vector<InputValues>> inputs = std::nullopt;
  // One for each of Graph::targets(), as graph/weights.h makes them. They are
  // not copied here, and must outlive the run.
  std::optional<std::span<const double>> weights = std::nullopt;
  // Fills RunResult::edge_load. The run is then far slower, and takes 8 bytes
  // per edge for each phase that sends.
  bool edge_load = false;
};

// The most bits that one edge carried in all, in both directions together.
struct EdgeLoad {
  uint64_t bits = 0;
  // The first such edge, lower end first. Unset if nothing was sent.
  std::optional<std::pair<NodeIndex, NodeIndex>> ends = std::nullopt;
  // For each of RunResult::phases, the most that it alone put on any one edge.
  std::vector<uint64_t> phase_bits = {};
};

struct RunResult {
  Figures parameters;  // Defaults included.
  size_t threads = 0;
  Knowledge knowledge;
  Costs costs;
  std::vector<PhaseCosts> phases;  // Leaves only; they add up to `costs`.
  Figures guarantee;
  // `size` (a set's nodes or edges, or the nodes with a value in a table's
  // first column), what the verifier measured, and the algorithm's own figures.
  Figures result;
  std::optional<bool> verified;  // Unset if no verifier ran.
  std::string failure;           // The verifier's witness.
  Output output;
  double run_seconds = 0;
  double verify_seconds = 0;
  // Unset if the algorithm declares none, or if it does not fit in 64 bits.
  std::optional<uint64_t> rounds_bound;
  std::optional<EdgeLoad> edge_load = std::nullopt;  // If it was asked for.
};

// Checks all that can be checked without the graph, so that a mistake costs no
// loading time.
absl::Status CheckOptions(const Algorithm& algorithm,
                          const RunOptions& options);

// Runs, counts and verifies. A wrong answer is a result with `verified` false,
// not an error. Thread-safe.
absl::StatusOr<RunResult> RunAlgorithm(const Algorithm& algorithm,
                                       const Graph& graph,
                                       const RunOptions& options);

// What a run under Conditions reports besides its RunResult.
struct Observations {
  std::optional<NodeCosts> node_costs;  // With Conditions::per_node.
  std::optional<FaultCounts> faults;    // With any fault.
  NodeSet crashed;
  // Whether faults kept the algorithm from ending. The counts are then those so
  // far, the output is an empty set, and every survivor is a violation.
  bool gave_up = false;
};

struct ObservedRun {
  // Under faults, the output is the survivors', and the figures of `result`
  // include "violations" if a verifier ran.
  RunResult run;
  Observations observed;
};

// Checks the ranges, and that the algorithm does not refuse the faults.
absl::Status CheckConditions(const Algorithm& algorithm,
                             const RunOptions& options,
                             const Conditions& conditions);

// RunAlgorithm with faults, or with each node's costs.
absl::StatusOr<ObservedRun> RunUnder(const Conditions& conditions,
                                     const Algorithm& algorithm,
                                     const Graph& graph,
                                     const RunOptions& options);

}  // namespace lockstep
