// Which graphs belong together in a chart or a table.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <lockstep/bench/experiment/records/record.h>

namespace lockstep::report {

// What graphs of different sizes and seeds have in common: the name that the
// user gave their family, or their generator, or else "files".
std::string Family(const experiment::Record& run);

// Two graphs share a name only if they are the same, or differ by a generator's
// seed alone.
class GraphNames {
 public:
  // The run must outlive this.
  std::string Of(const experiment::Record& run);

 private:
  std::map<std::string, std::vector<const experiment::Record*>> versions_;
};

}  // namespace lockstep::report
