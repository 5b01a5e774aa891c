#pragma once

#include <cstdint>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// Checks, in linear time, that `set` lies in `subset`, that its members are at
// least `independence` apart, and that every node of `subset` is within
// `domination` hops of one. Measures "independence" and "domination".
Verdict CheckRulingSet(const Graph& graph, const NodeSet& set,
                       const NodeSet& subset, uint64_t independence,
                       uint64_t domination);

Figures RulingGuarantee(uint64_t independence, uint64_t domination);
// That of a maximal independent set of G, and of G^k.
Figures MisGuarantee(const Input& input);
Figures PowerMisGuarantee(const Input& input);

// The same check against the bounds of those two names in the guarantee.
Verdict VerifyRulingSet(const Evidence& evidence);

}  // namespace lockstep
