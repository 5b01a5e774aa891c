#include <lockstep/algorithms/verify/beeps.h>
#include <lockstep/algorithms/verify/faults.h>

namespace lockstep {

Verdict VerifyBeeps(const Evidence& evidence, uint64_t k) {
  if (!evidence.output.set) return {.failure = "the output is not a set"};
  const Graph& graph = evidence.graph;
  const auto nearest =
      verify::NearestSources(graph, evidence.input.subset.Members());
  // The way from a member to the closest other one leaves its region over an
  // edge, and no such edge gives a shorter way.
  NodeSet expected(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const verify::Nearest here = nearest[node];
    if (here.source == kNoNode || here.distance > k) continue;
    if (here.distance > 0) expected.Insert(node);
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      const verify::Nearest there = nearest[neighbor];
      if (there.source != here.source &&
          uint64_t{here.distance} + there.distance < k)
        expected.Insert(here.source);
    }
  }
  verify::Faults faults(graph);
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (expected.Contains(node) == evidence.output.set->Contains(node))
      continue;
    faults.Add(node,
               expected.Contains(node)
                   ? "missed a beep from within k hops"
                   : "heard a beep, but no other member is within k hops");
  }
  return faults.Conclude();
}

}  // namespace lockstep
