// Folds one number per node towards the roots of trees.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include <lockstep/algorithms/trees/spanning_tree.h>

namespace lockstep {

// How a node combines its own number with those of its children.
struct TreeFold {
  enum class Operation { kSum, kMin, kMax };
  Operation operation;
  uint32_t bits;  // Of every number. A sum wraps around.

  uint64_t operator()(uint64_t a, uint64_t b) const {
    if (operation == Operation::kSum) return (a + b) & LowBits(bits);
    return operation == Operation::kMin ? std::min(a, b) : std::max(a, b);
  }
};

// Fail unless a cast has from 1 to 64 bits, and unless a node's value fits
// them.
void CheckCastBits(uint32_t bits);
inline void RequireFit(LocalNode& node, uint64_t value, uint32_t bits) {
  node.Require(value <= LowBits(bits),
               "has a value that does not fit the bits that it was given");
}

// Gives each node the fold over its subtree, in one step for each level of its
// tree. `height` is that of the tallest. Components without a candidate get 0.
PerNode<uint64_t> FoldByLevels(Network& net, std::string_view name,
                               const SpanningTree& trees, uint64_t height,
                               TreeFold fold, const PerNode<uint64_t>& values);

}  // namespace lockstep
