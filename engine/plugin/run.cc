#include <algorithm>
#include <cmath>
#include <utility>

#include <absl/container/flat_hash_map.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/stopwatch.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/executor/fault_injector.h>
#include <lockstep/engine/executor/node_tally.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/plugin/edge_tally.h>
#include <lockstep/engine/plugin/fault_refusal.h>
#include <lockstep/engine/plugin/given.h>
#include <lockstep/engine/plugin/run.h>
#include <lockstep/engine/plugin/setting.h>
#include <lockstep/engine/plugin/survivors.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {
namespace {

// Replaces each value of a column with find(node, value), a NodeIndex.
template <class Find>
void Resolve(Column& column, const Graph& graph, const Find& find) {
  ParallelFor(graph.nodes(), 1 << 14, [&](size_t begin, size_t end) {
    for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
      uint32_t& value = column.values[node];
      if (value == Column::kNone) continue;
      value = find(node, value);
      if (value >= graph.nodes()) {
        FailModel("the output column " + Quoted(column.name) +
                  " names a node that does not exist");
      }
    }
  });
  column.kind = Column::Kind::kNode;
}

void ResolveIds(Column& column, const Graph& graph,
                std::span<const NodeId> ids) {
  absl::flat_hash_map<NodeId, NodeIndex> owners(ids.size());
  for (NodeIndex node = 0; node < ids.size(); ++node) owners[ids[node]] = node;
  Resolve(column, graph, [&](NodeIndex, NodeId id) {
    if (ids.empty()) return id;
    const auto owner = owners.find(id);
    return owner == owners.end() ? kNoNode : owner->second;
  });
}

void ResolvePorts(Column& column, const Graph& graph) {
  Resolve(column, graph, [&](NodeIndex node, Port port) {
    if (port == Column::kSelf) return node;
    return port < graph.degree(node) ? graph.neighbors(node)[port] : kNoNode;
  });
}

void CheckShape(const Output& output, const Graph& graph) {
  if (output.set && output.set->universe() != graph.nodes()) {
    FailModel("the output set does not have one flag per node");
  }
  if (output.edges && output.edges->marks.size() != graph.arcs()) {
    FailModel("the output edges do not have one mark per port");
  }
  for (const Column& column : output.columns) {
    if (column.kind != Column::Kind::kNumber &&
        column.values.size() != column.size()) {
      FailModel("the output column " + Quoted(column.name) +
                " names nodes, so it must have 32-bit values");
    }
    if (column.size() != graph.nodes() ||
        std::max({column.values.size(), column.wide.size(),
                  column.reals.size()}) != graph.nodes()) {
      FailModel("the output column " + Quoted(column.name) +
                " does not have one value per node");
    }
  }
}

void ResolveEdges(EdgeSet& edges, const Graph& graph) {
  edges.pairs.clear();
  ArcIndex arc = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (const NodeIndex other : graph.neighbors(node)) {
      if (!edges.marks[arc++]) continue;
      if (!edges.marks[FindArc(graph, other, node)]) {
        FailModel("node " + Quoted(graph.labels().Text(node)) +
                  " outputs its edge to " + Quoted(graph.labels().Text(other)) +
                  ", which does not; both ends must mark an edge");
      }
      if (node < other) edges.pairs.emplace_back(node, other);
    }
  }
}

void ResolveNames(Output& output, const Graph& graph,
                  std::span<const NodeId> ids) {
  if (output.edges) ResolveEdges(*output.edges, graph);
  for (Column& column : output.columns) {
    if (column.kind == Column::Kind::kId) ResolveIds(column, graph, ids);
    if (column.kind == Column::Kind::kPort) ResolvePorts(column, graph);
  }
}

uint64_t Size(const Output& output) {
  if (output.set) return output.set->Count();
  if (output.edges) return output.edges->pairs.size();
  if (output.columns.empty()) return 0;
  const Column& first = output.columns.front();
  const auto& values = first.values;
  uint64_t size =
      values.size() - std::count(values.begin(), values.end(), Column::kNone);
  for (NodeIndex node = 0; values.empty() && node < first.size(); ++node) {
    size += first.Has(node) ? 1 : 0;
  }
  return size;
}

void Append(const Figures& more, Figures& figures) {
  figures.insert(figures.end(), more.begin(), more.end());
}

std::optional<uint64_t> DeclaredBound(const Algorithm& algorithm,
                                      const Input& input) {
  if (algorithm.rounds_bound == nullptr) return std::nullopt;
  try {
    const auto bound = algorithm.rounds_bound(input.knowledge, input.arguments);
    return bound ? std::optional(bound->count()) : std::nullopt;
  } catch (const RoundsOverflow&) {
    return std::nullopt;
  }
}

// Lets the nodes run, and fills in their output and what it cost.
void Simulate(const Algorithm& algorithm, const Graph& graph,
              std::span<const NodeId> ids, const Input& input,
              const RunOptions& options, const Conditions& conditions,
              ObservedRun& outcome) {
  RunResult& result = outcome.run;
  Observations& observed = outcome.observed;
  Supervision supervision = options.supervision;
  std::optional<internal::EdgeTally> edges;
  if (options.edge_load) edges.emplace(graph, supervision);
  std::optional<internal::FaultInjector> faults;
  if (conditions.has_faults())
    faults.emplace(conditions, options.seed, graph.nodes(), ids,
                   input.knowledge);
  std::optional<internal::NodeTally> nodes;
  if (conditions.per_node) nodes.emplace(graph.nodes());

  Ledger ledger(options.seed, std::move(supervision),
                {faults ? &*faults : nullptr, nodes ? &*nodes : nullptr});
  Network network(graph, ids, input.knowledge, ledger);
  try {
    result.output = algorithm.run(network, input);
  } catch (const internal::OutOfPatience&) {
    observed.gave_up = true;
    result.output.set.emplace(graph.nodes());
  }
  CheckShape(result.output, graph);
  if (internal::Witness* witness = options.supervision.witness) {
    witness->Ends(ledger, result.output);
  }
  result.costs = ledger.costs();
  result.phases = ledger.phases();
  if (edges) result.edge_load = edges->Heaviest(result.phases);

  // A node whose time comes after the run has ended still loses its output.
  observed.crashed =
      faults ? faults->CrashedBy(NodeCosts::kNever) : NodeSet(graph.nodes());
  if (faults) observed.faults = faults->counts();
  if (!nodes) return;
  const NodeSet all = NodeSet::All(graph.nodes());
  // Whoever may not be chosen for a set knows that from the start.
  const bool only_set = result.output.set && result.output.columns.empty();
  const NodeSet excused = all - (only_set ? input.subset : all);
  observed.node_costs = std::move(*nodes).Finish(
      result.costs.rounds, excused, observed.gave_up ? all : observed.crashed);
}

ObservedRun Execute(const Algorithm& algorithm, const Graph& graph,
                    const RunOptions& options, const Conditions& conditions) {
  const Stopwatch running;
  const Arguments arguments(algorithm.name, algorithm.parameters,
                            options.arguments, &graph.labels());
  const Buffer<NodeId> ids = internal::AssignIds(graph, options);
  const NodeSet subset =
      options.subset ? *options.subset : NodeSet::All(graph.nodes());
  if (subset.universe() != graph.nodes()) {
    FailInput("the subset belongs to a graph of another size");
  }

  ObservedRun outcome;
  RunResult& result = outcome.run;
  const Observations& observed = outcome.observed;
  result.parameters = arguments.values();
  result.threads = ThreadCount();
  result.knowledge = internal::CommonKnowledge(graph, options);
  internal::Given given =
      internal::HandOver(algorithm, graph, ids, options, result.knowledge);
  const Input input = {result.knowledge, arguments, subset, &given};
  if (algorithm.check_input != nullptr) {
    const std::string problem = algorithm.check_input(graph, input);
    if (!problem.empty()) FailInput(problem);
  }
  if (algorithm.guarantee != nullptr)
    result.guarantee = algorithm.guarantee(input);
  result.rounds_bound = DeclaredBound(algorithm, input);
  Simulate(algorithm, graph, ids, input, options, conditions, outcome);
  if (result.rounds_bound && result.costs.rounds > *result.rounds_bound) {
    FailModel(absl::StrCat(algorithm.name, " took ", result.costs.rounds,
                           " rounds, but declares a bound of ",
                           *result.rounds_bound));
  }
  if (!result.output.guarantee.empty())
    result.guarantee = result.output.guarantee;
  uint64_t half_marked = 0;
  if (observed.faults) {
    given.crashed = &observed.crashed;
    half_marked =
        internal::KeepSurvivorsOutput(graph, observed.crashed, result.output);
  }
  ResolveNames(result.output, graph, ids);
  result.run_seconds = running.seconds();

  result.result.push_back({"size", Size(result.output)});
  if (observed.gave_up) {
    result.verified = false;
    result.failure = "the run was given up, since it did not end within its " +
                     Spell("patience");
    result.result.push_back(
        {"violations", graph.nodes() - observed.crashed.Count()});
  } else if (options.verify && algorithm.verify != nullptr) {
    if (options.supervision.on_verify) options.supervision.on_verify();
    const Stopwatch verifying;
    const Evidence evidence = {graph, ids, input, result.guarantee,
                               result.output};
    Verdict verdict = observed.faults ? internal::VerifySurvivors(
                                            algorithm, evidence, result.output,
                                            observed.crashed, half_marked)
                                      : algorithm.verify(evidence);
    result.verify_seconds = verifying.seconds();
    result.verified = verdict.failure.empty();
    result.failure = std::move(verdict.failure);
    Append(verdict.measured, result.result);
  }
  Append(result.output.figures, result.result);
  return outcome;
}

}  // namespace

const NodeSet* CrashedNodes(const Evidence& evidence) {
  const internal::Given* given = evidence.input.given;
  return given != nullptr ? given->crashed : nullptr;
}

absl::Status CheckConditions(const Algorithm& algorithm,
                             const RunOptions& options,
                             const Conditions& conditions) {
  return Guarded([&] {
    const char* given = nullptr;
    for (const auto& [name, chance] : {std::pair("noise", conditions.noise),
                                       std::pair("crash", conditions.crash),
                                       std::pair("loss", conditions.loss)}) {
      if (std::isnan(chance) || chance < 0 || chance > 1)
        FailOption(name, " must be a probability, from 0 to 1");
      if (chance > 0) given = name;
    }
    if (conditions.crash_by == 0) FailOption("crash-by", " must be at least 1");
    if (given == nullptr) return absl::OkStatus();
    const std::string reason = internal::WhyNoFaults(
        algorithm, Arguments(algorithm.name, algorithm.parameters,
                             options.arguments, nullptr));
    if (!reason.empty()) {
      FailInput(given, absl::StrCat(algorithm.name, " cannot run with ",
                                    Spell(given), ", since ", reason));
    }
    return absl::OkStatus();
  });
}

absl::Status CheckOptions(const Algorithm& algorithm,
                          const RunOptions& options) {
  return Guarded([&] {
    if (algorithm.run == nullptr) FailModel(algorithm.name + " lacks a run");
    const Arguments checked(algorithm.name, algorithm.parameters,
                            options.arguments, nullptr);
    if (options.bandwidth == 0) FailOption("bandwidth", " must be at least 1");
    if (options.threads > kMaxThreads) {
      FailOption("threads", absl::StrCat(" must be at most ", kMaxThreads));
    }
    if (options.known_nodes > kMaxKnownNodes) {
      FailOption("known-n", absl::StrCat(" must be at most ", kMaxKnownNodes));
    }
    if (options.subset && !algorithm.takes_subset) {
      FailInput("subset", algorithm.name + " has no option " + Spell("subset"));
    }
    internal::CheckNeeds(algorithm, options);
    return absl::OkStatus();
  });
}

absl::StatusOr<RunResult> RunAlgorithm(const Algorithm& algorithm,
                                       const Graph& graph,
                                       const RunOptions& options) {
  auto outcome = RunUnder({}, algorithm, graph, options);
  if (!outcome.ok()) return outcome.status();
  return std::move(outcome->run);
}

absl::StatusOr<ObservedRun> RunUnder(const Conditions& conditions,
                                     const Algorithm& algorithm,
                                     const Graph& graph,
                                     const RunOptions& options) {
  absl::Status status = CheckOptions(algorithm, options);
  if (status.ok()) status = CheckConditions(algorithm, options, conditions);
  if (!status.ok()) return status;
  return Guarded([&]() -> absl::StatusOr<ObservedRun> {
    ObservedRun result;
    WithThreads(options.threads, [&] {
      result = Execute(algorithm, graph, options, conditions);
    });
    return result;
  });
}

}  // namespace lockstep
