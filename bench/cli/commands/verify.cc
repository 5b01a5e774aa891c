#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/requests.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/experiment/records/json.h>
#include <lockstep/bench/experiment/records/summary.h>
#include <lockstep/engine/io/node_list.h>

namespace lockstep::cli {
namespace {

using experiment::JsonObject;

std::vector<Option> VerifyOptions() {
  return {GraphArgument(),
          {"SET", "", "the members, one label a line"},
          {"--independence", "A", "members are at least A hops apart", true},
          {"--domination", "B", "every node is within B hops of one", true},
          {"--subset", "FILE", "only these may be members, and need one near"},
          {"--json", "", "print one line of JSON"}};
}

Syntax VerifySyntax(Words /*words*/) {
  Syntax syntax = WithOptions(VerifyOptions(), experiment::kForGraph);
  syntax.footer = "A maximal independent set of G^k has A = k + 1 and B = k.";
  return syntax;
}

Exit Verify(const Invocation& invocation) {
  const uint64_t independence = invocation.Number("--independence").value();
  const uint64_t domination = invocation.Number("--domination").value();
  const auto subset_path = invocation.Find("--subset");
  const bool json = invocation.Flag("--json");
  const experiment::Request request =
      ReadRequest(invocation, VerifyOptions(), experiment::kForGraph);
  CheckPaths(invocation.Paths({"GRAPH", "SET", "--subset"}), {});

  Progress progress;
  const experiment::HeldGraph held = LoadAndWarn(request, progress);
  const LoadedGraph& loaded = held.loaded;
  const Graph& graph = loaded.graph;
  const NodeSet set =
      Require(ReadNodeSet(invocation.Text("SET"), graph.labels()));
  std::vector<std::string> warnings = loaded.warnings;
  const NodeSet subset =
      subset_path ? experiment::LoadSubset(*subset_path, graph, warnings)
                  : NodeSet::All(graph.nodes());
  WarnOfEach({warnings.begin() + std::ssize(loaded.warnings), warnings.end()});
  progress.Stage("verifying");
  Verdict verdict;
  WithinLimits(request, [&] {
    verdict = CheckRulingSet(graph, set, subset, independence, domination);
  });
  progress.Stop();

  const Figures guarantee = {{"independence", independence},
                             {"domination", domination}};
  Figures result = verdict.measured;
  result.insert(result.begin(), {"size", set.Count()});
  const bool verified = verdict.failure.empty();
  Print(json ? JsonObject()
                   .Set("graph", JsonObject(held.Describe()))
                   .Set("warnings", warnings)
                   .Set("guarantee", JsonObject(guarantee))
                   .Set("result", JsonObject(result))
                   .Set("verified", verified)
                   .Line()
             : experiment::Table(
                   experiment::VerdictRows(result, guarantee, verified)));
  return Conclude(verdict.failure);
}

}  // namespace

const Command kVerifyCommand = {"verify",
                                "check a set's independence and domination",
                                VerifySyntax, Verify};

}  // namespace lockstep::cli
