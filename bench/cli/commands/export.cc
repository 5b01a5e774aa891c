#include <array>

#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/results_input.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/bench/experiment/files/extensions.h>
#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/bench/report/exports.h>

namespace lockstep::cli {
namespace {

constexpr std::array<std::string_view, 4> kExportFormats = {
    "github-action", "bencher", "csv", "latex"};

Syntax ExportSyntax(Words /*words*/) {
  return {
      {ResultsArgument(),
       {.name = "--to",
        .value = "FORMAT",
        .help = "github-action, bencher, csv or latex",
        .required = true,
        .choices = {kExportFormats.begin(), kExportFormats.end()}},
       {"--metrics", "LIST",
        "all (default), counts, time, or names such as rounds,instructions"},
       OutputOption("where to write (default: standard output)")}};
}

std::vector<report::Case> SuccessfulCases(
    std::span<const experiment::Record> runs) {
  std::vector<report::Case> cases = CasesOf(runs);
  std::erase_if(cases, [](const report::Case& entry) {
    if (entry.failure() == nullptr) return false;
    Complain("warning: " + entry.name +
             " failed, and is left out: " + entry.failure()->error);
    return true;
  });
  return cases;
}

Exit Export(const Invocation& invocation) {
  const std::string_view format =
      kExportFormats[invocation.Choice("--to", kExportFormats)];
  CheckPaths(invocation.Paths({"RESULTS"}), invocation.Paths({"-o"}));
  experiment::Destination output(invocation.Find("-o").value_or("-"));
  const auto runs = ReadRuns(invocation, "RESULTS");
  const auto metrics = report::SelectMetrics(
      invocation.Find("--metrics")
          .value_or(format == "latex" ? "rounds,messages,bits" : "all"),
      runs);
  WarnOfEach(experiment::CheckExtension({"-o", invocation.Text("-o")},
                                        format == "csv"     ? "CSV"
                                        : format == "latex" ? "LaTeX"
                                                            : "JSON"));
  if (format == "latex") {
    output.Finish(report::Latex(SuccessfulCases(runs), metrics));
  } else if (format == "csv") {
    output.Finish(report::Csv(runs, metrics));
  } else {
    output.Finish(
        (format == "bencher" ? report::BencherJson : report::GithubActionJson)(
            SuccessfulCases(runs), metrics));
  }
  return Exit::kSuccess;
}

}  // namespace

const Command kExportCommand = {
    "export", "write results for a dashboard or a spreadsheet", ExportSyntax,
    Export};

}  // namespace lockstep::cli
