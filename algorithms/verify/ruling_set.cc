#include <optional>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/base/parallel.h>

namespace lockstep {
namespace {

using verify::Name;
using verify::Nearest;

struct Pair {
  NodeIndex a;
  NodeIndex b;
  uint64_t distance;
};

// What is extreme among some of the nodes.
struct Survey {
  std::optional<Pair> closest;
  // The node of the subset that is farthest from the set.
  NodeIndex farthest = kNoNode;
};

// Whether `node` is farther from the set than `other`, which may be kNoNode.
bool IsFarther(std::span<const Nearest> nearest, NodeIndex node,
               NodeIndex other) {
  if (other == kNoNode) return true;
  if (nearest[other].source == kNoNode) return false;
  return nearest[node].source == kNoNode ||
         nearest[node].distance > nearest[other].distance;
}

// A shortest path between the two closest members has an edge whose ends have
// different nearest members, and no such edge gives a shorter one. It is enough
// to look at an edge from the end that is nearer to the set.
Survey SurveyNodes(const Graph& graph, const NodeSet& subset,
                   std::span<const Nearest> nearest, NodeIndex first,
                   NodeIndex end) {
  Survey survey;
  auto& closest = survey.closest;
  for (NodeIndex node = first; node < end; ++node) {
    if (subset.Contains(node) && IsFarther(nearest, node, survey.farthest)) {
      survey.farthest = node;
    }
    const Nearest here = nearest[node];
    if (closest && 2 * uint64_t{here.distance} + 1 >= closest->distance)
      continue;
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      const Nearest there = nearest[neighbor];
      const uint64_t distance = uint64_t{here.distance} + 1 + there.distance;
      if (here.source == there.source) continue;
      if (closest && distance >= closest->distance) continue;
      closest = {here.source, there.source, distance};
    }
  }
  return survey;
}

// The parts are fixed, so that the witnesses do not depend on the threads.
Survey SurveyAll(const Graph& graph, const NodeSet& subset,
                 std::span<const Nearest> nearest) {
  constexpr uint64_t kPart = 1 << 13;
  std::vector<Survey> parts(CeilDiv(graph.nodes(), kPart));
  ParallelFor(parts.size(), 1, [&](size_t begin, size_t end) {
    for (size_t part = begin; part < end; ++part) {
      parts[part] = SurveyNodes(graph, subset, nearest,
                                static_cast<NodeIndex>(part * kPart),
                                static_cast<NodeIndex>(std::min<uint64_t>(
                                    (part + 1) * kPart, graph.nodes())));
    }
  });
  Survey all;
  for (const auto& [closest, farthest] : parts) {
    if (closest &&
        (!all.closest || closest->distance < all.closest->distance)) {
      all.closest = closest;
    }
    if (farthest != kNoNode && IsFarther(nearest, farthest, all.farthest)) {
      all.farthest = farthest;
    }
  }
  return all;
}

// The members that are outside the subset or too close to another, and the
// nodes of the subset that are too far from all.
uint64_t CountWrongNodes(const Graph& graph, const NodeSet& set,
                         const NodeSet& subset, uint64_t independence,
                         uint64_t domination) {
  const auto nearest = verify::NearestSources(graph, set.Members());
  NodeSet wrong = set - subset;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const Nearest here = nearest[node];
    if (subset.Contains(node) &&
        (here.source == kNoNode || here.distance > domination)) {
      wrong.Insert(node);
    }
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      const Nearest there = nearest[neighbor];
      if (here.source != there.source &&
          uint64_t{here.distance} + 1 + there.distance < independence) {
        wrong.Insert(here.source);
      }
    }
  }
  return wrong.Count();
}

}  // namespace

Verdict CheckRulingSet(const Graph& graph, const NodeSet& set,
                       const NodeSet& subset, uint64_t independence,
                       uint64_t domination) {
  const auto nearest = verify::NearestSources(graph, set.Members());
  const auto [closest, farthest] = SurveyAll(graph, subset, nearest);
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
  Verdict verdict = CheckRulingSet(evidence.graph, *evidence.output.set,
                                   evidence.input.subset, bound("independence"),
                                   bound("domination"));
  if (CrashedNodes(evidence) != nullptr) {
    verdict.measured.push_back(
        {"violations",
         CountWrongNodes(evidence.graph, *evidence.output.set,
                         evidence.input.subset, bound("independence"),
                         bound("domination"))});
  }
  return verdict;
}

}  // namespace lockstep
