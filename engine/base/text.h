// Reading numbers that people type, and showing their text back to them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lockstep {

// A whole number written as 1000000, 1e6, 1.5e+03 or 12.0. Exact; nullopt if
// the text is anything else, or the number is negative or over 64 bits.
std::optional<uint64_t> ParseWholeNumber(std::string_view text);

// `text` in single quotes for a message, with control characters and invalid
// UTF-8 escaped, and cut short if it is long.
std::string Quoted(std::string_view text);

// `text` with control characters and invalid UTF-8 escaped as \xNN.
std::string Printable(std::string_view text);

// "; did you mean 'x'?" for the name closest to `typed`, or "" if none is near.
std::string Suggestion(std::string_view typed,
                       std::span<const std::string> names);

}  // namespace lockstep
