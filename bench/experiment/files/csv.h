#pragma once

#include <string>
#include <string_view>

namespace lockstep::experiment {

// A text as one cell of a CSV row, which no spreadsheet takes for a formula.
std::string CsvCell(std::string_view text);

}  // namespace lockstep::experiment
