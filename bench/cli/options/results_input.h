#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/bench/report/cases.h>

namespace lockstep::cli {

// The positional RESULTS, which takes any number of files.
Option ResultsArgument();

// The runs in the files that `option` names. Tells the reader's warnings, and
// throws an input Failure if there is no run.
std::vector<experiment::Record> ReadRuns(const Invocation& invocation,
                                         const std::string& option);

// Their cases, with the warnings told.
std::vector<report::Case> CasesOf(std::span<const experiment::Record> runs);

}  // namespace lockstep::cli
