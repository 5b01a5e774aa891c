#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/engine/plugin/figures.h>

namespace lockstep::experiment {

// A value with no decoration, or an empty text if there is none.
std::string Plain(const Value& value);

// The value that a user gave an option. It is a text if it was typed, and may
// be a number or a flag if a program gave it. Each function returns it as one
// kind, or throws an input Failure that names the option.
struct Given {
  std::string_view option;
  const Value& value;

  std::string Text() const { return Plain(value); }
  bool Flag() const;
  uint64_t Number(uint64_t least = 0,
                  uint64_t most = std::numeric_limits<uint64_t>::max()) const;
  // A positive number, with or without the unit s.
  double Seconds() const;
  // A number from 0 to 1.
  double Probability() const;
  // A positive size such as 1e9, 512M or 1.5GiB.
  uint64_t Bytes() const;
  // The position of the value among `choices`.
  size_t Choice(std::span<const std::string_view> choices) const;

  [[noreturn]] void Refuse(const std::string& wanted) const;
};

}  // namespace lockstep::experiment
