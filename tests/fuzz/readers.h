#pragma once

#include <string>
#include <string_view>

namespace lockstep::testing {

// Loads any bytes, by their content with weights, as one format that they
// choose, and as a table of nodes. Returns what is wrong with the outcome,
// which must be a valid result or a refusal.
std::string FaultOnReading(std::string_view bytes);

}  // namespace lockstep::testing
