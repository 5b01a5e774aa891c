#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/node_list.h>

namespace lockstep::cli {

Option GraphArgument() {
  return {
      .name = "GRAPH",
      .help = "a file, - for standard input, or a generator such as path:9"};
}

std::vector<Option> WithGraphOptions(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--format", "F", "the format of GRAPH (default: by its content)"},
       {"--columns", "A,B", "an edge list's two columns, by name or by number"},
       {"--labels", "NAME",
        "label nodes by this attribute, or by auto (default: id)"},
       {"--bipartite", "",
        "the two columns are different nodes, as users and items"},
       {"--threads", "T", "threads to use (default: every core)"},
       {"--max-memory", "SIZE", "stop rather than use more, as 512M or 2GiB"}});
  return options;
}

GraphInput::GraphInput(const Invocation& invocation, WeightKind weights)
    : source_(invocation.Text("GRAPH")),
      options_{.format = invocation.Text("--format"),
               .columns = invocation.Text("--columns"),
               .labels = invocation.Text("--labels"),
               .bipartite = invocation.Flag("--bipartite"),
               .weights = invocation.Text("--weights"),
               .whole_weights = weights == WeightKind::kWhole},
      threads_(invocation.Number("--threads", 1, kMaxThreads).value_or(0)),
      max_memory_(invocation.Bytes("--max-memory").value_or(0)) {}

LoadedGraph GraphInput::Load(Progress& progress) const {
  LimitMemory();
  progress.Stage("loading " + source_);
  LoadedGraph loaded;
  WithThreads(threads_,
              [&] { loaded = Require(LoadGraph(source_, options_)); });
  Warn(loaded.warnings);
  return loaded;
}

Figures GraphFigures(const std::string& source, const LoadedGraph& loaded) {
  Figures figures = {{"source", source},
                     {"nodes", uint64_t{loaded.graph.nodes()}},
                     {"edges", loaded.graph.edges()},
                     {"max_degree", uint64_t{loaded.graph.max_degree()}},
                     {"format", loaded.format}};
  if (!loaded.columns.empty()) figures.push_back({"columns", loaded.columns});
  if (!loaded.labels.empty()) figures.push_back({"labels", loaded.labels});
  if (loaded.bipartite) figures.push_back({"bipartite", true});
  if (!loaded.weights_from.empty())
    figures.push_back({"weights", loaded.weights_from});
  return figures;
}

NodeSet LoadSubset(const std::string& path, const LoadedGraph& loaded,
                   std::vector<std::string>& warnings) {
  NodeSet subset = Require(ReadNodeSet(path, loaded.graph.labels()));
  if (subset.Empty()) {
    warnings.push_back("the subset " + Quoted(path) + " is empty");
    Warn({warnings.back()});
  }
  return subset;
}

void Warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) Complain("warning: " + warning);
}

}  // namespace lockstep::cli
