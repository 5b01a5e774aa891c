#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace lockstep {

// One reported value. std::monostate stands for "none" or "infinite".
using Value = std::variant<std::monostate, bool, uint64_t, std::string>;

struct Figure {
  std::string name;
  Value value;

  bool operator==(const Figure&) const = default;
};

// Named values, in the order in which they are shown.
using Figures = std::vector<Figure>;

// The value called `name`, or std::monostate if there is none.
const Value& FindFigure(const Figures& figures, std::string_view name);

}  // namespace lockstep
