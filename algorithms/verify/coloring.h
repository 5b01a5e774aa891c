#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep::verify {

// Two nodes of `subset` that have one colour and are at most k hops apart.
std::optional<std::pair<NodeIndex, NodeIndex>> FindColorClash(
    const Graph& graph, const NodeSet& subset, std::span<const uint64_t> colors,
    uint64_t k);

}  // namespace lockstep::verify
