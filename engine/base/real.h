// Real numbers as text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lockstep {

// Below this, a double holds every whole number.
inline constexpr double kExactReals = 0x1p53;

// A finite number such as 0.5, -3 or +1e-9; nullopt for any other text.
std::optional<double> ParseReal(std::string_view text);

// The shortest text that reads back as `number`. A whole number has no
// exponent.
std::string RealText(double number);

}  // namespace lockstep
