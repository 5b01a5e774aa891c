// The extension lockstep._core. Its stub is lockstep/_core.pyi.
#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/options/run_options.h>
#include <lockstep/bench/cli/records/context.h>
#include <lockstep/bench/report/cases.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/open_text.h>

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
      parameters.append(cli::ParameterJson(parameter).Line());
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

std::vector<std::string> RunOptionNames() {
  std::vector<std::string> names;
  for (const cli::Option& option : cli::WithRunOptions({}))
    names.push_back(option.name);
  return names;
}

// The name and the JSON of each run, and the reader's warnings.
std::pair<py::list, py::list> ReadRecords(
    const std::vector<std::string>& paths) {
  std::vector<report::Run> runs;
  std::vector<std::string> warnings;
  Interruptibly([&](const std::atomic<bool>& /*cancel*/) {
    for (const std::string& path : paths) {
      auto results = report::ParseResults(ReadText(path), Printable(path));
      std::ranges::move(results.runs, std::back_inserter(runs));
      std::ranges::move(results.warnings, std::back_inserter(warnings));
    }
    report::DropRetriedFailures(runs);
  });
  py::list records;
  for (const report::Run& run : runs) {
    records.append(
        py::make_tuple(TextOf(report::NameOf(run)), TextOf(run.record)));
  }
  return {records, TextsOf(warnings)};
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  SetSpelling(AsFlag);
  TranslateFailures();
  BindGraphs(module);
  BindPrograms(module);
  BindRuns(module);
  module.def("version", cli::Version);
  module.def("registered", Registered);
  module.def("run_options", RunOptionNames);
  module.def("read_records", ReadRecords);
}

}  // namespace lockstep::python
