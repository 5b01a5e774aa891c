// The plugin interface and the registry.
//
// A plugin declares its parameters with parameter.h, gets what the nodes are
// told as an Input (input.h), and returns an Output (output.h) with figures
// (figures.h). run.h runs one: it assigns the IDs and the common knowledge
// (setting.h), hands over the inputs (given.h), calls the plugin on a Network,
// and then calls its verifier.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/model/knowledge.h>
#include <lockstep/engine/model/rounds.h>
#include <lockstep/engine/plugin/figures.h>
#include <lockstep/engine/plugin/input.h>
#include <lockstep/engine/plugin/output.h>
#include <lockstep/engine/plugin/parameter.h>

namespace lockstep {

class Network;

// What a verifier sees: everything.
struct Evidence {
  const Graph& graph;
  std::span<const NodeId> ids;  // Empty if each ID is the node's index.
  const Input& input;
  const Figures& guarantee;
  const Output& output;

  NodeId id(NodeIndex node) const { return ids.empty() ? node : ids[node]; }
};

// The nodes that crashed, or null in a run without faults. Under faults, a
// verifier should measure "violations": how many survivors are wrong.
const NodeSet* CrashedNodes(const Evidence& evidence);

struct Verdict {
  Figures measured;     // Under the same names as the guarantee.
  std::string failure;  // Names a witness by its label. Empty if all is well.
};

// Everything about one algorithm. Its functions may throw a Failure.
struct Algorithm {
  std::string name;
  std::string summary;  // One line: what it computes, and how.
  std::string promise;  // One line: the guarantee in terms of the parameters.
  std::vector<Parameter> parameters;
  bool takes_subset = true;

  // Only `run` is required. Without `verify`, a result is not verified.
  Figures (*guarantee)(const Input&) = nullptr;
  Output (*run)(Network&, const Input&) = nullptr;
  Verdict (*verify)(const Evidence&) = nullptr;
  // The most rounds that any run can take, if there is such a bound. It follows
  // from the common knowledge and the parameters alone. A run that exceeds it
  // fails.
  std::optional<Rounds> (*rounds_bound)(const Knowledge&,
                                        const Arguments&) = nullptr;

  // The columns of --input. A run needs all of them, or if they are optional,
  // all or none.
  std::vector<InputColumn> inputs = {};
  bool inputs_optional = false;
  WeightKind weights = WeightKind::kNone;  // Any other needs --weights.
  // Called before the run, and like a verifier sees everything. Returns why the
  // input is unfit, or an empty text.
  std::string (*check_input)(const Graph&, const Input&) = nullptr;

  // For --coarse: the output column, if any, in which each node names its
  // cluster by a node.
  std::string cluster_column = {};
};

// Define one at namespace scope to add an algorithm to the registry.
class Registration {
 public:
  explicit Registration(Algorithm algorithm);
};

// Every registered algorithm, by name. Valid until the program ends.
std::vector<const Algorithm*> Algorithms();

// Fails, with a suggestion, on an unknown name, and on one registered twice.
absl::StatusOr<const Algorithm*> FindAlgorithm(std::string_view name);

}  // namespace lockstep
