// Lets a failed check show these values.
#pragma once

#include <ostream>

#include <lockstep/engine/model/costs.h>

namespace lockstep {

inline std::ostream& operator<<(std::ostream& out, const Costs& costs) {
  return out << "{rounds " << costs.rounds << ", active " << costs.active_rounds
             << ", messages " << costs.messages << ", bits " << costs.bits
             << ", widest " << costs.max_edge_bits << "}";
}

}  // namespace lockstep
