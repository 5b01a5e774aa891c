#include <iterator>

#include <absl/strings/str_join.h>

#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/options/results_input.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/open_text.h>

namespace lockstep::cli {

Option ResultsArgument() {
  return {.name = "RESULTS",
          .help = "files of records, from sweep or run --json",
          .repeatable = true};
}

std::vector<report::Run> ReadRuns(const Invocation& invocation,
                                  const std::string& option) {
  const std::vector<std::string> paths = invocation.All(option);
  std::vector<report::Run> runs;
  for (const std::string& path : paths) {
    report::Results results =
        report::ParseResults(ReadText(path), Printable(path));
    Warn(results.warnings);
    std::move(results.runs.begin(), results.runs.end(),
              std::back_inserter(runs));
  }
  if (runs.empty()) {
    FailInput("there is no record in " + absl::StrJoin(paths, ", "));
  }
  report::DropRetriedFailures(runs);
  return runs;
}

std::vector<report::Case> CasesOf(std::span<const report::Run> runs) {
  std::vector<std::string> warnings;
  std::vector<report::Case> cases = report::Cases(runs, warnings);
  Warn(warnings);
  return cases;
}

}  // namespace lockstep::cli
