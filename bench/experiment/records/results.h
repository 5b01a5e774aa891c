// Files of result records, read back.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lockstep/bench/experiment/records/record.h>

namespace lockstep::experiment {

struct Results {
  std::vector<Record> runs;
  std::vector<std::string> warnings;
};

// Reads records, one a line or as one JSON value. A record that was cut off is
// a warning, even if `cat` has joined the next to it. Throws an input Failure
// that names the line.
Results ParseResults(std::string_view text, const std::string& name);

// The records of several files. A job's failure is left out if the job has a
// newer record of the same commit.
Results ReadResults(const std::vector<std::string>& paths);

// Whether `line` starts as a record does, but is not complete.
bool IsTornRecord(std::string_view line);

}  // namespace lockstep::experiment
