#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/requests.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/experiment/records/json.h>
#include <lockstep/engine/graph/components.h>

namespace lockstep::cli {
namespace {

std::vector<Option> InfoOptions() {
  return {GraphArgument(), {"--json", "", "print one line of JSON"}};
}

Syntax InfoSyntax(Words /*words*/) {
  return WithOptions(InfoOptions(), experiment::kForGraph);
}

Exit Info(const Invocation& invocation) {
  const bool json = invocation.Flag("--json");
  const experiment::Request request =
      ReadRequest(invocation, InfoOptions(), experiment::kForGraph);
  Progress progress;
  const experiment::HeldGraph held = LoadAndWarn(request, progress);
  const LoadedGraph& loaded = held.loaded;
  progress.Stage("counting components");
  uint64_t components = 0;
  WithinLimits(request,
               [&] { components = Require(CountComponents(loaded.graph)); });
  progress.Stop();

  Figures figures = held.Describe();
  figures.insert(figures.end(), {{"components", components},
                                 {"dropped_loops", loaded.dropped_loops},
                                 {"dropped_repeats", loaded.dropped_repeats}});
  experiment::Rows rows;
  for (const Figure& figure : figures) {
    rows.push_back({figure.name, experiment::Shown(figure.value)});
  }
  Print(json ? experiment::JsonObject(figures)
                   .Set("warnings", loaded.warnings)
                   .Line()
             : experiment::Table(rows));
  return Exit::kSuccess;
}

}  // namespace

const Command kInfoCommand = {"info", "describe a graph", InfoSyntax, Info};

}  // namespace lockstep::cli
