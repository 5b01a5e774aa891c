// Results as a person reads them.
#pragma once

#include <optional>
#include <string>

#include <lockstep/bench/cli/records/record.h>
#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/bench/cli/terminal/display.h>

namespace lockstep::cli {

// A few lines on the run, and a table of its phases.
std::string Summary(const Record& record);

// The result beside the guarantee, and whether it was verified.
Rows VerdictRows(const Figures& result, const Figures& guarantee,
                 std::optional<bool> verified);

// Tells the verifier's witness if there is one, and gives the exit status.
Exit Conclude(const std::string& failure);

}  // namespace lockstep::cli
