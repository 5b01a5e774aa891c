#include "runs.h"

#include <optional>
#include <utility>
#include <vector>

#include <lockstep/bench/experiment/audit.h>
#include <lockstep/bench/experiment/files/run_files.h>
#include <lockstep/bench/experiment/records/summary.h>
#include <lockstep/bench/experiment/run.h>

#include "outputs.h"
#include "programs.h"

namespace lockstep::python {
namespace {

using experiment::HeldGraph;
using experiment::Request;

// A registered algorithm, by its name, or a program in Python, by its driver.
class Subject {
 public:
  explicit Subject(const py::object& given)
      : algorithm_(py::isinstance<py::str>(given)
                       ? *Require(FindAlgorithm(given.cast<std::string>()))
                       : script_.emplace(given).algorithm()) {}

  const std::optional<Scripted>& script() const { return script_; }

  Request RequestOf(const py::dict& options, experiment::Uses uses) const {
    Request request =
        experiment::RequestOf(&algorithm_, GivenOf(options), uses);
    if (script_) request.run.threads = 1;
    return request;
  }

  // Calls `body`, which carries out the request, so that Ctrl-C can end it.
  void Execute(Request& request, absl::FunctionRef<void()> body) const {
    if (script_) return body();
    Interruptibly([&](const std::atomic<bool>& cancel) {
      request.run.supervision.cancel = &cancel;
      body();
    });
  }

 private:
  std::optional<Scripted> script_;
  const Algorithm& algorithm_;
};

struct Finished {
  experiment::Outcome outcome;
  std::vector<std::string> warnings;
};

template <class T>
std::vector<T> VectorOf(const py::buffer& array) {
  const ArrayView<T> view(array);
  return {view.items().begin(), view.items().end()};
}

NodeSet SubsetOf(const py::buffer& members, NodeIndex nodes) {
  NodeSet subset(nodes);
  for (const NodeIndex node : VectorOf<NodeIndex>(members)) {
    if (node >= nodes) FailOption("subset", " has a node out of range");
    subset.Insert(node);
  }
  return subset;
}

std::vector<InputValues> InputsOf(const std::vector<py::buffer>& columns) {
  std::vector<InputValues> inputs;
  for (const py::buffer& column : columns) {
    if (column.request().format == "d") {
      inputs.emplace_back(VectorOf<double>(column));
    } else {
      inputs.emplace_back(VectorOf<uint64_t>(column));
    }
  }
  return inputs;
}

// Starting a thread to watch for Ctrl-C takes longer than most runs on a tiny
// graph. So such a run is first tried here, for few enough rounds that nobody
// would want to interrupt it. Returns whether that was enough.
bool TryBriefly(Request request, const experiment::Caller& caller,
                experiment::Outcome& outcome) {
  constexpr uint64_t kBriefRounds = 20'000;
  if (!Listed(request.files).empty() ||
      (request.subset && !request.run.subset) ||
      (request.input && !request.run.inputs) ||
      (request.ids && request.run.ids.empty()) || request.time_limit > 0) {
    return false;
  }
  uint64_t& rounds = request.run.supervision.max_rounds;
  rounds = std::min(rounds, kBriefRounds);
  WithoutGil([&] { outcome = Run(std::move(request), caller); });
  return outcome.status.ok();
}

Finished RunRequest(const py::object& given, const py::dict& options,
                    const HeldGraph& graph,
                    const std::optional<py::buffer>& subset,
                    const std::optional<std::vector<py::buffer>>& columns,
                    const std::optional<py::buffer>& ids, bool with_record) {
  const Subject subject(given);
  Request request = subject.RequestOf(options, kRunUses);
  request.held = &graph;
  request.run.verify &= request.algorithm->verify != nullptr;
  if (subset)
    request.run.subset = SubsetOf(*subset, graph.loaded.graph.nodes());
  if (ids) {
    request.ids = "<array>";
    request.run.ids = VectorOf<NodeId>(*ids);
  }
  if (columns) request.run.inputs = InputsOf(*columns);

  Finished finished;
  experiment::Outcome& outcome = finished.outcome;
  const experiment::Caller caller = {
      .detail = with_record ? experiment::Detail::kRecord
                            : experiment::Detail::kCounts,
      .in_host = true,
      .on_warning = [&](const std::string& text) {
        finished.warnings.push_back(text);
      }};
  if (const auto& script = subject.script()) {
    request.shown_parameters = script->parameters();
  } else if (experiment::IsTiny(graph.loaded.graph) &&
             TryBriefly(request, caller, outcome)) {
    return finished;
  }
  finished.warnings.clear();
  subject.Execute(request, [&] { outcome = Run(std::move(request), caller); });
  Require(outcome.status);
  return finished;
}

// The totals, and then each phase as its name, four counts and seconds.
py::tuple CountsOf(const Finished& finished) {
  const experiment::Record& record = finished.outcome.record;
  py::list phases;
  for (const auto& [name, costs, seconds] : record.phases) {
    phases.append(py::make_tuple(TextOf(name), costs.rounds,
                                 costs.active_rounds, costs.messages,
                                 costs.bits, seconds));
  }
  const Costs& costs = record.costs;
  return py::make_tuple(costs.rounds, costs.active_rounds, costs.messages,
                        costs.bits, costs.max_edge_bits, record.verified,
                        phases);
}

// One graph of a failed pair, and what else its run was given.
py::tuple SideOf(audit::PairTrial& failed, size_t side) {
  audit::GraphPair& pair = failed.pair;
  HeldGraph held = {experiment::kSides[side],
                    {std::move(pair.graphs[side]), "audit"}};
  py::dict options;
  options["seed"] = failed.run.seed;
  options["ids"] = experiment::IdOrderName(failed.run.id_order);
  options["known_n"] = failed.run.known_nodes;
  options["known_degree"] = failed.run.known_degree;
  if (const auto& subset = pair.subsets[side])
    options["subset"] = subset->Members();
  if (const auto& inputs = pair.inputs[side]) options["input"] = *inputs;
  if (const auto& weights = pair.weights[side])
    held.loaded.weights = Buffer<double>::CopyOf(*weights);
  return py::make_tuple(std::move(held), options);
}

// The verdict, whether anything was checked, and both sides of the pair on
// which it failed, if any.
std::tuple<py::str, bool, py::list> AuditRequest(const py::object& given,
                                                 const py::dict& options) {
  const Subject subject(given);
  Request request = subject.RequestOf(options, experiment::kForAudit);
  experiment::AuditOutcome outcome;
  subject.Execute(request, [&] { outcome = Audit(request); });
  py::list sides;
  if (auto& failed = outcome.failed) {
    if (absl::IsResourceExhausted(failed->error)) throw Failure(failed->error);
    for (const size_t side : {0, 1}) sides.append(SideOf(*failed, side));
  }
  return {TextOf(outcome.verdict), outcome.checked, sides};
}

}  // namespace

void BindRuns(py::module_& module) {
  using Done = const Finished&;
  py::class_<Finished>(module, "Outcome", py::module_local())
      .def("failure",
           [](Done done) { return TextOf(done.outcome.record.error); })
      .def("warnings", [](Done done) { return TextsOf(done.warnings); })
      .def("line",
           [](Done done) { return TextOf(RecordLine(done.outcome.record)); })
      .def("summary",
           [](Done done) { return TextOf(Summary(done.outcome.record)); })
      .def("counts", CountsOf)
      .def("members", [](Done done) { return MembersOf(done.outcome.output); })
      .def("edges", [](Done done) { return EdgesOf(done.outcome.output); })
      .def("columns", [](Done done) { return ColumnsOf(done.outcome.output); });
  module.def("check", [](const py::object& given, const py::dict& options) {
    Subject(given).RequestOf(options, kRunUses);
  });
  module.def("run", RunRequest);
  module.def("audit", AuditRequest);
}

}  // namespace lockstep::python
