// Verifiers of outputs that speak of whole components. Each runs in linear time
// and measures "wrong_nodes".
#pragma once

#include <optional>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// The first column names, at every node, the member of the subset with the
// smallest ID in its component. Also measures "components".
Verdict VerifySmallestIds(const Evidence& evidence);

// The columns are the parents and depths of a BFS tree from `source`, or
// without it, of one from a member of the subset in each component that has
// any. Also measures "trees" and "depth".
Verdict VerifyBfsForest(const Evidence& evidence,
                        std::optional<NodeIndex> source);

// In each component with a member of the subset, the first column has one value
// throughout, and the second, at one member, the sum of those modulo `modulus`.
Verdict VerifyCopiesAndSums(const Evidence& evidence, uint64_t modulus);

}  // namespace lockstep
