#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/options/requests.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/files/run_files.h>
#include <lockstep/bench/experiment/records/summary.h>
#include <lockstep/bench/experiment/run.h>

namespace lockstep::cli {
namespace {

constexpr experiment::Uses kRunUses =
    experiment::kForGraph | experiment::kForRun | experiment::kForFiles;

std::vector<Option> RunOwnOptions() {
  return {AlgorithmArgument(),
          GraphArgument(),
          {"--json", "", "print the result record instead of the summary"}};
}

Syntax RunSyntax(Words words) {
  Syntax syntax = WithOptions(RunOwnOptions(), kRunUses);
  AddParameterOptions(words, syntax);
  return syntax;
}

// Whether an output goes to standard output, which --json needs for itself.
bool TakesStandardOutput(const experiment::OutputPaths& files, bool json) {
  for (const experiment::NamedPath& file : Listed(files)) {
    if (!experiment::IsStandardOutput(file.path)) continue;
    if (!json) return true;
    FailInput("--json and " + file.name +
              " cannot both write to standard output");
  }
  return false;
}

Exit RunOnce(const Invocation& invocation) {
  experiment::Request request =
      ReadRequest(invocation, RunOwnOptions(), kRunUses);
  const bool json = invocation.Flag("--json");
  const bool prints = TakesStandardOutput(request.files, json);

  Progress progress;
  experiment::Caller caller = progress.Follow(request);
  if (!json) caller.detail = experiment::Detail::kSummary;
  // The status line must be gone before anything is printed.
  using experiment::Stage;
  const Stage printing =
      experiment::IsStandardOutput(request.files.trace) ||
              experiment::IsStandardOutput(request.files.messages)
          ? Stage::kRunning
          : Stage::kWriting;
  caller.on_stage = [&, show = caller.on_stage](Stage stage) {
    prints&& stage == printing ? progress.Stop() : show(stage);
  };
  const auto [status, record, output] = Run(std::move(request), caller);
  progress.Stop();
  Require(status);

  (prints ? Tell : Print)(json ? RecordLine(record) : Summary(record));
  return Conclude(record.error);
}

}  // namespace

const Command kRunCommand = {
    "run", "run an algorithm on a graph, verify it and report its costs",
    RunSyntax, RunOnce};

}  // namespace lockstep::cli
