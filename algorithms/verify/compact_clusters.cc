#include <algorithm>
#include <mutex>
#include <string>
#include <tuple>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/aggregates.h>
#include <lockstep/algorithms/verify/compact_clusters.h>
#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/induced_graph.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/base/parallel.h>

namespace lockstep {
namespace {

// The three passes, done centrally from the two sets.
class CompactReplay {
 public:
  CompactReplay(const Evidence& evidence, std::span<const double> scores)
      : evidence_(evidence),
        scores_(scores),
        free_(NodeSet::All(evidence.graph.nodes())),
        roots_(evidence.graph.nodes()),
        root_of_(evidence.graph.nodes()),
        sizes_(evidence.graph.nodes()) {}

  const NodeSet& free() const { return free_; }
  const NodeSet& roots() const { return roots_; }

  // `graph` has the edges between free nodes. Returns what is wrong with `set`.
  std::string Pass(const Graph& graph, const NodeSet& set,
                   uint32_t least_neighbors) {
    const NodeSet candidates = evidence_.input.subset & free_;
    std::string failure = CheckRulingSet(graph, set, candidates, 3, 2).failure;
    const std::vector<NodeIndex> members = set.Members();
    if (failure.empty() && !scores_.empty()) {
      failure = verify::GreedyFailure(graph, evidence_.ids, candidates, 2,
                                      scores_, members);
    }
    for (const NodeIndex member : members) {
      if (graph.degree(member) < least_neighbors) continue;
      roots_.Insert(member);
      Place(member, member);
      for (const NodeIndex node : graph.neighbors(member)) Place(node, member);
    }
    return failure;
  }

  // The first node that does not name the root that it should, or kNoNode.
  NodeIndex FirstWrong(std::span<const NodeIndex> named) const {
    std::mutex mutex;
    NodeIndex first = kNoNode;
    ParallelFor(named.size(), 1 << 13, [&](size_t begin, size_t end) {
      std::vector<NodeIndex> nearby;
      for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
        if (named[node] == RootOf(node, nearby)) continue;
        const std::lock_guard lock(mutex);
        first = std::min(first, node);
        return;
      }
    });
    return first;
  }

  // `nearby` is working memory.
  NodeIndex RootOf(NodeIndex node, std::vector<NodeIndex>& nearby) const {
    if (!free_.Contains(node)) return root_of_[node];
    nearby.clear();
    for (const NodeIndex other : evidence_.graph.neighbors(node)) {
      if (!free_.Contains(other)) nearby.push_back(root_of_[other]);
    }
    std::ranges::sort(nearby);
    std::tuple<ptrdiff_t, uint32_t, NodeId, NodeIndex> best = {0, 0, 0,
                                                               Column::kNone};
    for (auto run = nearby.begin(); run != nearby.end();) {
      const auto end = std::upper_bound(run, nearby.end(), *run);
      best =
          std::min(best, {run - end, sizes_[*run], evidence_.id(*run), *run});
      run = end;
    }
    return std::get<3>(best);
  }

 private:
  void Place(NodeIndex node, NodeIndex root) {
    free_.Erase(node);
    root_of_[node] = root;
    ++sizes_[root];
  }

  const Evidence& evidence_;
  std::span<const double> scores_;
  NodeSet free_;
  NodeSet roots_;
  Buffer<NodeIndex> root_of_;
  Buffer<uint32_t> sizes_;
};

}  // namespace

Verdict VerifyCompactClusters(const Evidence& evidence, const CompactSets& sets,
                              std::span<const double> scores) {
  const Graph& graph = evidence.graph;
  const auto& columns = evidence.output.columns;
  if (columns.empty() || columns.front().kind != Column::Kind::kNode) {
    return {.failure = "the output names no roots"};
  }
  CompactReplay replay(evidence, scores);
  std::string failure = replay.Pass(graph, sets.first, 0);
  if (!failure.empty()) return {.failure = "in the first pass, " + failure};
  failure =
      replay.Pass(verify::InducedGraph(graph, replay.free()), sets.second, 2);
  if (!failure.empty()) return {.failure = "in the second pass, " + failure};

  Verdict verdict =
      CheckRulingSet(graph, replay.roots(), evidence.input.subset, 2, 2);
  verdict.measured.push_back({"clusters", replay.roots().Count()});
  const std::span<const NodeIndex> named = columns.front().values;
  if (const NodeIndex node = replay.FirstWrong(named); node != kNoNode) {
    const auto name = [&](NodeIndex other) {
      return other == Column::kNone ? "no root" : verify::Name(graph, other);
    };
    std::vector<NodeIndex> nearby;
    verdict.failure =
        absl::StrCat("node ", name(node), " names ", name(named[node]),
                     ", but should name ", name(replay.RootOf(node, nearby)));
  }
  return verdict;
}

}  // namespace lockstep
