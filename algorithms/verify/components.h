// Verifiers of outputs that speak of whole components. Each runs in linear time
// and measures "wrong_nodes".
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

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

// The certificate of a broadcast: the random payload of each leader.
struct DrawnPayloads {
  uint64_t bits = 0;
  std::vector<NodeIndex> leaders;
  std::vector<uint32_t> words;  // Leader by leader, the lowest first.
};

// Each component with a member of the subset has one leader among them. The
// first column has its payload throughout, and the second, at the leader, the
// sum of those; both modulo `modulus`, which is below 2^32.
Verdict VerifyCopiesAndSums(const Evidence& evidence, uint64_t modulus);

}  // namespace lockstep
