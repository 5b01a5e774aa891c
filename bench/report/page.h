#pragma once

#include <span>
#include <string>

#include <lockstep/bench/report/results.h>

namespace lockstep::report {

// The report: one HTML page that loads nothing else. `files` are the names of
// the files that the runs came from.
std::string Page(std::span<const Run> runs, std::span<const std::string> files);

}  // namespace lockstep::report
