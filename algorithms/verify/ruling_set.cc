#include <optional>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {
namespace {

using verify::Name;
using verify::Nearest;

struct Pair {
  NodeIndex a;
  NodeIndex b;
  uint64_t distance;
};

// A shortest path between the two closest members has an edge whose ends have
// different nearest members, and no such edge gives a shorter one.
std::optional<Pair> ClosestMembers(const Graph& graph,
                                   std::span<const Nearest> nearest) {
  std::optional<Pair> closest;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const Nearest here = nearest[node];
    if (closest && 2 * uint64_t{here.distance} >= closest->distance) continue;
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      const Nearest there = nearest[neighbor];
      const uint64_t distance = uint64_t{here.distance} + 1 + there.distance;
      if (here.source == there.source) continue;
      if (closest && distance >= closest->distance) continue;
      closest = {here.source, there.source, distance};
    }
  }
  return closest;
}

// The node of `subset` that is farthest from the set, or kNoNode.
NodeIndex LeastDominated(const NodeSet& subset,
                         std::span<const Nearest> nearest) {
  NodeIndex farthest = kNoNode;
  for (NodeIndex node = 0; node < subset.universe(); ++node) {
    if (!subset.Contains(node)) continue;
    if (nearest[node].source == kNoNode) return node;
    if (farthest == kNoNode ||
        nearest[node].distance > nearest[farthest].distance) {
      farthest = node;
    }
  }
  return farthest;
}

}  // namespace

Verdict CheckRulingSet(const Graph& graph, const NodeSet& set,
                       const NodeSet& subset, uint64_t independence,
                       uint64_t domination) {
  const auto nearest = verify::NearestSources(graph, set.Members());
  const auto closest = ClosestMembers(graph, nearest);
  const NodeIndex farthest = LeastDominated(subset, nearest);
  const bool stranded =
      farthest != kNoNode && nearest[farthest].source == kNoNode;
  const uint64_t reach = farthest != kNoNode ? nearest[farthest].distance : 0;

  Verdict verdict;
  verdict.measured = {
      {"independence", closest ? Value(closest->distance) : Value()},
      {"domination", stranded ? Value() : Value(reach)}};
  if (const auto strays = (set - subset).Members(); !strays.empty()) {
    verdict.failure = absl::StrCat("member ", Name(graph, strays[0]),
                                   " is not in the subset");
  } else if (closest && closest->distance < independence) {
    verdict.failure = absl::StrCat(
        "members ", Name(graph, closest->a), " and ", Name(graph, closest->b),
        " are at distance ", closest->distance, ", less than ", independence);
  } else if (stranded) {
    verdict.failure = absl::StrCat("node ", Name(graph, farthest),
                                   " has no member in its component");
  } else if (reach > domination) {
    verdict.failure =
        absl::StrCat("node ", Name(graph, farthest), " is at distance ", reach,
                     " from the nearest member, more than ", domination);
  }
  return verdict;
}

Figures RulingGuarantee(uint64_t independence, uint64_t domination) {
  return {{"independence", independence}, {"domination", domination}};
}

Figures MisGuarantee(const Input& /*input*/) { return RulingGuarantee(2, 1); }

Figures PowerMisGuarantee(const Input& input) {
  const uint64_t k = input.arguments.Get(kPower);
  return RulingGuarantee(k + 1, k);
}

Verdict VerifyRulingSet(const Evidence& evidence) {
  if (!evidence.output.set) return {.failure = "the output is not a set"};
  const auto bound = [&](std::string_view name) {
    return std::get<uint64_t>(FindFigure(evidence.guarantee, name));
  };
  return CheckRulingSet(evidence.graph, *evidence.output.set,
                        evidence.input.subset, bound("independence"),
                        bound("domination"));
}

}  // namespace lockstep
