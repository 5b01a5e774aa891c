#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/records/json.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/display.h>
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
