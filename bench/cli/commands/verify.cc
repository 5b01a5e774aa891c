#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/options/paths.h>
#include <lockstep/bench/cli/records/json.h>
#include <lockstep/bench/cli/records/summary.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/display.h>
#include <lockstep/engine/io/node_list.h>

namespace lockstep::cli {
namespace {

Syntax VerifySyntax(Words /*words*/) {
  return {
      WithGraphOptions(
          {GraphArgument(),
           {"SET", "", "the members, one label a line"},
           {"--independence", "A", "members are at least A hops apart", true},
           {"--domination", "B", "every node is within B hops of one", true},
           {"--subset", "FILE", "only these may be members, and need one near"},
           {"--json", "", "print one line of JSON"}}),
      "A maximal independent set of G^k has A = k + 1 and B = k."};
}

Exit Verify(const Invocation& invocation) {
  const uint64_t independence = invocation.Number("--independence").value();
  const uint64_t domination = invocation.Number("--domination").value();
  const auto subset_path = invocation.Find("--subset");
  const bool json = invocation.Flag("--json");
  const GraphInput input(invocation);
  CheckPaths(invocation, {"GRAPH", "SET", "--subset"}, {});

  Progress progress;
  const LoadedGraph loaded = input.Load(progress);
  const Graph& graph = loaded.graph;
  const NodeSet set =
      Require(ReadNodeSet(invocation.Text("SET"), graph.labels()));
  std::vector<std::string> warnings = loaded.warnings;
  const NodeSet subset = subset_path
                             ? LoadSubset(*subset_path, loaded, warnings)
                             : NodeSet::All(graph.nodes());
  progress.Stage("verifying");
  const Verdict verdict =
      CheckRulingSet(graph, set, subset, independence, domination);
  progress.Stop();

  const Figures guarantee = {{"independence", independence},
                             {"domination", domination}};
  Figures result = verdict.measured;
  result.insert(result.begin(), {"size", set.Count()});
  const bool verified = verdict.failure.empty();
  Print(
      json ? JsonObject()
                 .Set("graph", JsonObject(GraphFigures(input.source(), loaded)))
                 .Set("warnings", warnings)
                 .Set("guarantee", JsonObject(guarantee))
                 .Set("result", JsonObject(result))
                 .Set("verified", verified)
                 .Line()
           : Table(VerdictRows(result, guarantee, verified)));
  return Conclude(verdict.failure);
}

}  // namespace

const Command kVerifyCommand = {"verify",
                                "check a set's independence and domination",
                                VerifySyntax, Verify};

}  // namespace lockstep::cli
