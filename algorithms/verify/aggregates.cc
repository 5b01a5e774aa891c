#include <algorithm>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/aggregates.h>
#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/base/parallel.h>

namespace lockstep {
namespace {

// Judges each node by its neighbours that are a hop nearer to the set. If they
// are right, then by induction on the distance so is the node.
class MemberCheck {
 public:
  MemberCheck(const Evidence& evidence, uint64_t k,
              std::span<const NodeIndex> members)
      : evidence_(evidence),
        graph_(evidence.graph),
        k_(k),
        named_(evidence.output.columns.front().values),
        nearest_(verify::NearestSources(graph_, members)) {}

  // Of the wrong nodes, the witness is the first among those nearest to the
  // set, so that it is not merely misled by a neighbour.
  std::string Failure() const {
    std::mutex mutex;
    std::pair<uint64_t, NodeIndex> first = {~uint64_t{0}, kNoNode};
    ParallelFor(graph_.nodes(), 1 << 13, [&](size_t begin, size_t end) {
      for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
        if (named_[node] == Expected(node)) continue;
        const std::lock_guard lock(mutex);
        first = std::min(first, {nearest_[node].distance, node});
      }
    });
    return first.second == kNoNode ? "" : Describe(first.second);
  }

 private:
  NodeIndex Expected(NodeIndex node) const {
    const verify::Nearest here = nearest_[node];
    if (here.source == kNoNode || here.distance > k_) return Column::kNone;
    // No two members are adjacent to one node unless k is 1.
    if (here.distance == 0 || (here.distance == 1 && k_ > 1))
      return here.source;
    NodeIndex smallest = Column::kNone;
    for (const NodeIndex neighbor : graph_.neighbors(node)) {
      if (nearest_[neighbor].distance + 1 != here.distance) continue;
      const NodeIndex member = named_[neighbor];
      if (smallest == Column::kNone ||
          (member != Column::kNone &&
           evidence_.id(member) < evidence_.id(smallest))) {
        smallest = member;
      }
    }
    return smallest;
  }

  std::string Describe(NodeIndex node) const {
    const auto name = [&](NodeIndex other) {
      return other == Column::kNone ? "no member" : verify::Name(graph_, other);
    };
    const std::string start =
        absl::StrCat("node ", name(node), " names ", name(named_[node]));
    const NodeIndex expected = Expected(node);
    if (expected == Column::kNone) {
      return absl::StrCat(start, ", but has no member within distance ", k_);
    }
    const bool tied =
        std::ranges::any_of(graph_.neighbors(node), [&](NodeIndex neighbor) {
          return nearest_[neighbor].distance + 1 == nearest_[node].distance &&
                 named_[neighbor] == named_[node];
        });
    return absl::StrCat(
        start, ", but ", name(expected),
        tied ? " is as near and has a smaller ID" : " is its nearest member");
  }

  const Evidence& evidence_;
  const Graph& graph_;
  uint64_t k_;
  std::span<const NodeIndex> named_;
  Buffer<verify::Nearest> nearest_;
};

}  // namespace

// An independent set is the greedy one exactly if each candidate's best member
// within k hops comes no later than the candidate does. So the members, best
// first, claim all that they reach. A search stops where an earlier one passed
// with as many hops left.
std::string verify::GreedyFailure(const Graph& graph,
                                  std::span<const NodeId> ids,
                                  const NodeSet& candidates, uint64_t k,
                                  std::span<const double> scores,
                                  std::vector<NodeIndex> members) {
  const auto before = [&](NodeIndex a, NodeIndex b) {
    if (scores[a] != scores[b]) return scores[a] > scores[b];
    return ids.empty() ? a < b : ids[a] < ids[b];
  };
  std::ranges::sort(members, before);
  // One more than the most hops that a search had left here, or 0.
  Buffer<uint32_t> reach(graph.nodes());
  std::vector<NodeIndex> queue;
  for (const NodeIndex member : members) {
    reach[member] = static_cast<uint32_t>(k + 1);
    queue = {member};
    for (size_t head = 0; head < queue.size(); ++head) {
      const uint32_t left = reach[queue[head]] - 1;
      for (const NodeIndex next : graph.neighbors(queue[head])) {
        if (reach[next] >= left) continue;
        if (reach[next] == 0 && candidates.Contains(next) &&
            before(next, member)) {
          return absl::StrCat("greedy picks node ", verify::Name(graph, next),
                              " before member ", verify::Name(graph, member),
                              ", and no earlier member is within distance ", k);
        }
        reach[next] = left;
        if (left > 1) queue.push_back(next);
      }
    }
  }
  return "";
}

Verdict VerifyAggregates(const Evidence& evidence, uint64_t k,
                         std::span<const double> scores) {
  const Graph& graph = evidence.graph;
  const auto& columns = evidence.output.columns;
  if (columns.empty() || columns.front().kind != Column::Kind::kNode) {
    return {.failure = "the output names no members"};
  }
  NodeSet set(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (columns.front().values[node] == node) set.Insert(node);
  }
  std::vector<NodeIndex> members = set.Members();
  Verdict verdict = CheckRulingSet(graph, set, evidence.input.subset, k + 1, k);
  verdict.measured.push_back({"clusters", uint64_t{members.size()}});
  if (verdict.failure.empty()) {
    verdict.failure = MemberCheck(evidence, k, members).Failure();
  }
  if (verdict.failure.empty() && !scores.empty()) {
    verdict.failure =
        verify::GreedyFailure(graph, evidence.ids, evidence.input.subset, k,
                              scores, std::move(members));
  }
  return verdict;
}

}  // namespace lockstep
