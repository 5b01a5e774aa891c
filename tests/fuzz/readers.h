#pragma once

#include <string>
#include <string_view>

namespace lockstep::testing {

// Loads any bytes, by their content and as one format that they choose. Returns
// what is wrong with the outcome, which must be a valid graph or a refusal.
std::string FaultOnReading(std::string_view bytes);

}  // namespace lockstep::testing
