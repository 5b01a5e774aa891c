// The names of runs. Dashboards key their history on them, so they must never
// change.
#pragma once

#include <string>

#include <lockstep/bench/experiment/records/record.h>

namespace lockstep::experiment {

// "/k:2/beta:3", without those that are unset or off.
std::string NameParts(const Figures& figures);

// The options that are not at their defaults, such as `ids` or `labels`.
Figures Setting(const Record& record);

// As "luby/k:2/grid:9x9/threads:2/seed:1".
std::string RunName(const Record& record, bool with_threads = true);

}  // namespace lockstep::experiment
