#include <absl/strings/str_join.h>

#include <lockstep/bench/cli/options/results_input.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/records/results.h>

namespace lockstep::cli {

Option ResultsArgument() {
  return {.name = "RESULTS",
          .help = "files of records, from sweep or run --json",
          .repeatable = true};
}

std::vector<experiment::Record> ReadRuns(const Invocation& invocation,
                                         const std::string& option) {
  const std::vector<std::string> paths = invocation.All(option);
  experiment::Results results = experiment::ReadResults(paths);
  WarnOfEach(results.warnings);
  if (results.runs.empty()) {
    FailInput("there is no record in " + absl::StrJoin(paths, ", "));
  }
  return std::move(results.runs);
}

std::vector<report::Case> CasesOf(std::span<const experiment::Record> runs) {
  std::vector<std::string> warnings;
  std::vector<report::Case> cases = report::Cases(runs, warnings);
  WarnOfEach(warnings);
  return cases;
}

}  // namespace lockstep::cli
