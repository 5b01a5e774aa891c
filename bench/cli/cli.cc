#include <algorithm>
#include <array>
#include <system_error>

#include <lockstep/bench/cli/cli.h>
#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/manual.h>
#include <lockstep/bench/cli/terminal/parse.h>
#include <lockstep/bench/cli/terminal/signals.h>
#include <lockstep/bench/experiment/records/context.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/base/thread_limits.h>

namespace lockstep::cli {
namespace {

constexpr std::array kCommands = {
    &kRunCommand,     &kAuditCommand,  &kListCommand,  &kInfoCommand,
    &kConvertCommand, &kVerifyCommand, &kSweepCommand, &kExportCommand,
    &kCompareCommand, &kReportCommand};

std::string Usage() {
  experiment::Rows rows;
  for (const Command* command : kCommands) {
    rows.push_back({std::string(command->name), std::string(command->summary)});
  }
  return "lockstep runs synchronous distributed algorithms, and counts their\n"
         "rounds, messages and bits.\n\n"
         "Usage: lockstep COMMAND [ARGUMENTS]\n"
         "       lockstep COMMAND --help\n"
         "       lockstep --version | --manual | --completion\n\n"
         "Commands:\n" +
         experiment::Table(rows, {.indent = 2}) +
         "\nExample: lockstep run luby grid:1000x1000 -k 2\n";
}

const Command& FindCommand(const std::string& name) {
  std::vector<std::string> names = {"--help", "--version", "--manual",
                                    "--completion"};
  for (const Command* command : kCommands) {
    if (command->name == name) return *command;
    names.emplace_back(command->name);
  }
  const std::string suggestion = Suggestion(name, names);
  FailInput("unknown command " + Quoted(name) +
            (suggestion.empty() ? "; see 'lockstep --help'" : suggestion));
}

Exit Dispatch(std::vector<std::string> words) {
  if (words.empty()) {
    Tell(Usage());
    return Exit::kUsage;
  }
  if (words[0] == "--version") {
    Print(std::string("lockstep ") + experiment::Version() + " (" +
          experiment::Commit() + ")\n");
    return Exit::kSuccess;
  }
  if (words[0] == "--manual" || words[0] == "--completion") {
    Print(words[0] == "--manual" ? ManualPage(kCommands, experiment::Version())
                                 : BashCompletion(kCommands));
    return Exit::kSuccess;
  }
  if (words[0] == "help" || words[0] == "--help" || words[0] == "-h") {
    if (words.size() == 1) {
      Print(Usage());
      return Exit::kSuccess;
    }
    words[0] = "--help";
    std::swap(words[0], words[1]);
  }
  const Command& command = FindCommand(words[0]);
  const auto invocation = Parse(command, Words(words).subspan(1));
  return invocation ? command.run(*invocation) : Exit::kSuccess;
}

Exit ExitFor(const absl::Status& status) {
  if (absl::IsInvalidArgument(status)) return Exit::kUsage;
  return absl::IsResourceExhausted(status) ? Exit::kLimit : Exit::kWrong;
}

int Report(std::string_view message, Exit status) {
  Complain(message);
  return static_cast<int>(status);
}

}  // namespace

int Main(int argc, const char* const* argv) {
  try {
    SetSpelling(AsFlag);
    HandleSignals();
    Exit status = Exit::kSuccess;
    WithThreads(ProgramThreads(), [&] {
      status = Dispatch({argv + std::min(argc, 1), argv + argc});
    });
    return static_cast<int>(status);
  } catch (const Failure& failure) {
    return Report(failure.what(), ExitFor(failure.status()));
  } catch (const std::bad_alloc&) {
    return Report("out of memory", Exit::kLimit);
  } catch (const std::system_error& error) {
    return Report(std::string("the system refused: ") + error.what(),
                  Exit::kLimit);
  } catch (const std::exception& error) {
    return Report(std::string("internal error: ") + error.what(), Exit::kWrong);
  }
}

}  // namespace lockstep::cli
