#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/results_input.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/bench/experiment/files/extensions.h>
#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/bench/report/page.h>
#include <lockstep/engine/io/open_text.h>

namespace lockstep::cli {
namespace {

Syntax ReportSyntax(Words /*words*/) {
  return {{ResultsArgument(),
           {.name = "--study",
            .value = "FILE",
            .help = "a script that adds sections of its own; may be repeated",
            .repeatable = true},
           OutputOption("the HTML page to write", true)}};
}

Exit WriteReport(const Invocation& invocation) {
  CheckPaths(invocation.Paths({"RESULTS", "--study"}),
             invocation.Paths({"-o"}));
  experiment::Destination output(invocation.Text("-o"));
  WarnOfEach(experiment::CheckExtension({"-o", invocation.Text("-o")}, "HTML"));
  const auto runs = ReadRuns(invocation, "RESULTS");
  std::vector<std::string> warnings;
  const auto cases = report::Cases(runs, warnings);
  WarnOfEach(warnings);
  std::vector<report::Study> studies;
  for (const std::string& path : invocation.All("--study"))
    studies.push_back({path, ReadText(path)});
  output.Finish(
      report::Page(runs, cases, invocation.All("RESULTS"), warnings, studies));
  return Exit::kSuccess;
}

}  // namespace

const Command kReportCommand = {
    "report", "write one page of charts and tables from results", ReportSyntax,
    WriteReport};

}  // namespace lockstep::cli
