// Where the rows of an edge list have their weights.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/engine/io/tables/heading.h>

namespace lockstep::tables {

struct WeightColumn {
  size_t column = 0;
  std::string name;  // As --weights takes it.
  // Whether it is instead the entry `name` of a dictionary, as NetworkX writes:
  // a b {'weight': 3}
  bool in_dictionary = false;
};

// Throws a Failure unless `option`, the value of --weights, names one.
WeightColumn FindWeightColumn(const Table& table, const Heading& heading,
                              const std::string& option,
                              const std::string& file);

// Empty if the row has no such entry.
std::string_view DictionaryEntry(std::string_view row, const std::string& key);

}  // namespace lockstep::tables
