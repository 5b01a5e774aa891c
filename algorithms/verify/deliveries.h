#pragma once

#include <cstdint>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

struct DeliveryTask {
  uint64_t k;
  bool to_everyone;  // Otherwise only members receive.
  bool from_leaves;  // Only nodes of degree 1 may be members.
};

// For the plugin q-message: checks that the set is within k(k - 1) hops of
// every candidate, and that each node's sum is that of the messages of the
// other members within k hops. Measures "wrong_nodes" and "deliveries".
Verdict VerifyDeliveries(const Evidence& evidence, const DeliveryTask& task);

}  // namespace lockstep
