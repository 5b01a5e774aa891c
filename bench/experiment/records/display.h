// Numbers and tables as a person reads them.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/plugin/figures.h>

namespace lockstep::experiment {

// "1,234,567".
std::string Grouped(uint64_t number);

// "1 node" or "2,000 nodes".
std::string Counted(uint64_t number, std::string_view noun);

// "1.2 ms" or "3.45 s".
std::string Duration(double seconds);

// A number with its digits grouped, a text, "yes", "no" or "none".
std::string Shown(const Value& value);

// One line for each figure, beside its bound if the guarantee has one.
std::vector<std::string> AgainstGuarantee(const Figures& measured,
                                          const Figures& guarantee);

using Rows = std::vector<std::vector<std::string>>;

struct Layout {
  size_t indent = 0;
  // This column and those after it are set to the right.
  size_t first_number = std::numeric_limits<size_t>::max();
};

// Aligned columns. Control characters in the cells are escaped.
std::string Table(Rows rows, Layout layout = {});

}  // namespace lockstep::experiment
