#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/algorithms/verify/sparse_set.h>

namespace lockstep {
namespace {

struct Crowded {
  NodeIndex node = 0;
  uint64_t members = 0;
};

Crowded MostCrowded(const Graph& graph, const NodeSet& set, uint64_t k,
                    uint64_t enough, bool among_members = false) {
  struct Count {
    NodeIndex last_member = kNoNode;
    uint32_t members = 0;
  };
  CountedVector<Count> counts(graph.nodes());
  std::vector<NodeIndex> queue;
  Crowded most;
  for (const NodeIndex member : set.Members()) {
    if (most.members > enough) break;
    queue = {member};
    counts[member].last_member = member;
    for (size_t hop = 0, head = 0; hop < k && head < queue.size(); ++hop) {
      for (const size_t end = queue.size(); head < end; ++head) {
        for (const NodeIndex node : graph.neighbors(queue[head])) {
          if (std::exchange(counts[node].last_member, member) == member)
            continue;
          if (++counts[node].members > most.members &&
              (!among_members || set.Contains(node)))
            most = {node, counts[node].members};
          queue.push_back(node);
        }
      }
    }
  }
  return most;
}

}  // namespace

uint64_t MostMembersNear(const Graph& graph, const NodeSet& set, uint64_t k) {
  return MostCrowded(graph, set, k, graph.nodes()).members;
}

Verdict VerifySparseSet(const Evidence& evidence, uint64_t k,
                        Crowding crowding) {
  const bool among_members = crowding == Crowding::kAtMembers;
  const char* degree = among_members ? "max_induced_degree" : "max_q_degree";
  if (!evidence.output.set) return {.failure = "the output is not a set"};
  const auto cap = std::get<uint64_t>(FindFigure(evidence.guarantee, degree));
  Verdict verdict = CheckRulingSet(
      evidence.graph, *evidence.output.set, evidence.input.subset, 1,
      std::get<uint64_t>(FindFigure(evidence.guarantee, "domination")));
  const Crowded most = MostCrowded(evidence.graph, *evidence.output.set, k,
                                   2 * cap, among_members);
  verdict.measured = {
      {degree, most.members},
      {"domination", FindFigure(verdict.measured, "domination")}};
  if (most.members > cap) {
    verdict.failure =
        absl::StrCat("node ", verify::Name(evidence.graph, most.node), " has ",
                     most.members, most.members > 2 * cap ? " or more" : "",
                     " members within ", k, " hops, more than ", cap);
  }
  return verdict;
}

}  // namespace lockstep
