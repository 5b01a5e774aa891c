// Results as a person reads them.
#pragma once

#include <optional>
#include <string>

#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/experiment/records/record.h>

namespace lockstep::experiment {

// A few lines on the run, and a table of its phases.
std::string Summary(const Record& record);

// The result beside the guarantee, and whether it was verified.
Rows VerdictRows(const Figures& result, const Figures& guarantee,
                 std::optional<bool> verified);

}  // namespace lockstep::experiment
