#pragma once

#include <sstream>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace lockstep::testing {

using Record = nlohmann::ordered_json;

inline std::vector<Record> Records(const std::string& lines) {
  std::vector<Record> records;
  std::istringstream stream(lines);
  for (std::string line; std::getline(stream, line);) {
    records.push_back(Record::parse(line));
  }
  return records;
}

// A copy of `record` for each of `changes`, which are merge patches.
inline std::string Variations(const Record& record,
                              const std::vector<std::string>& changes) {
  std::string lines;
  for (const std::string& change : changes) {
    Record copy = record;
    copy.merge_patch(Record::parse(change));
    lines += copy.dump() + '\n';
  }
  return lines;
}

}  // namespace lockstep::testing
