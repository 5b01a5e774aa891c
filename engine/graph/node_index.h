#pragma once

#include <cstdint>

namespace lockstep {

// A node's position in a graph: the rank of its label. Node programs never see
// one.
using NodeIndex = uint32_t;
// A position in the array of all adjacency lists.
using ArcIndex = uint64_t;

inline constexpr NodeIndex kNoNode = 0xffffffff;
inline constexpr uint64_t kMaxNodes = kNoNode - 64;

}  // namespace lockstep
