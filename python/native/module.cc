// The extension lockstep._core. Its stub is lockstep/_core.pyi.
#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/records/parameter_json.h>
#include <lockstep/bench/experiment/records/results.h>

#include "bridge.h"
#include "graphs.h"
#include "programs.h"
#include "runs.h"

namespace lockstep::python {
namespace {

py::list Registered() {
  py::list list;
  for (const Algorithm* algorithm : Algorithms()) {
    py::list parameters;
    for (const Parameter& parameter : algorithm->parameters) {
      parameters.append(experiment::ParameterJson(parameter).Line());
    }
    py::list columns;
    for (const InputColumn& column : algorithm->inputs) {
      columns.append(
          py::make_tuple(column.name, static_cast<int>(column.kind)));
    }
    list.append(py::make_tuple(algorithm->name, algorithm->summary,
                               algorithm->promise, parameters, columns,
                               algorithm->takes_subset,
                               static_cast<int>(algorithm->weights)));
  }
  return list;
}

// Each keyword of a run, and whether no parameter may have its name.
std::map<std::string, bool> RunOptionNames() {
  std::map<std::string, bool> names;
  for (const experiment::OptionInfo* option : experiment::OptionsFor(kRunUses))
    names[Spell(option->name)] = option->reserved;
  return names;
}

// The name and the JSON of each run, and the reader's warnings.
std::pair<py::list, py::list> ReadRecords(
    const std::vector<std::string>& paths) {
  experiment::Results results;
  Interruptibly([&](const std::atomic<bool>& /*cancel*/) {
    results = experiment::ReadResults(paths);
  });
  py::list records;
  for (const experiment::Record& run : results.runs)
    records.append(py::make_tuple(TextOf(RunName(run)), TextOf(run.json)));
  return {records, TextsOf(results.warnings)};
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  TranslateFailures();
  BindGraphs(module);
  BindPrograms(module);
  BindRuns(module);
  module.def("version", experiment::Version);
  module.def("source_for", [](const std::string& source,
                              const py::dict& options) {
    return py::bytes(experiment::SourceFor(
        source,
        experiment::RequestOf(nullptr, GivenOf(options), kRunUses).run.seed));
  });
  module.def("registered", Registered);
  module.def("run_options", RunOptionNames);
  module.def("read_records", ReadRecords);
}

}  // namespace lockstep::python
