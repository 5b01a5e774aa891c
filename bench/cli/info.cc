#include <lockstep/bench/cli/command.h>
#include <lockstep/bench/cli/console.h>
#include <lockstep/bench/cli/display.h>
#include <lockstep/bench/cli/graph_input.h>
#include <lockstep/bench/cli/json.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/components.h>

namespace lockstep::cli {
namespace {

Syntax InfoSyntax(Words /*words*/) {
  return {WithGraphOptions(
      {GraphArgument(), {"--json", "", "print one line of JSON"}})};
}

Exit Info(const Invocation& invocation) {
  const bool json = invocation.Flag("--json");
  const GraphInput input(invocation);
  Progress progress;
  const LoadedGraph loaded = input.Load(progress);
  progress.Stage("counting components");
  uint64_t components = 0;
  WithThreads(input.threads(),
              [&] { components = Require(CountComponents(loaded.graph)); });
  progress.Stop();

  Figures figures = GraphFigures(input.source(), loaded);
  figures.insert(figures.end(), {{"components", components},
                                 {"dropped_loops", loaded.dropped_loops},
                                 {"dropped_repeats", loaded.dropped_repeats}});
  Rows rows;
  for (const Figure& figure : figures) {
    rows.push_back({figure.name, Shown(figure.value)});
  }
  Print(json ? JsonObject(figures).Set("warnings", loaded.warnings).Line()
             : Table(rows));
  return Exit::kSuccess;
}

}  // namespace

const Command kInfoCommand = {"info", "describe a graph", InfoSyntax, Info};

}  // namespace lockstep::cli
