#include <algorithm>
#include <atomic>
#include <span>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/algorithms/verify/sparse_set.h>
#include <lockstep/engine/base/parallel.h>

namespace lockstep {
namespace {

struct Crowded {
  NodeIndex node = 0;
  uint64_t members = 0;
};

// Lists the nodes near one node after another. Its marks are bits, so that they
// stay in the cache, and it asks for a whole level's rows before it reads any.
class NearbyNodes {
 public:
  explicit NearbyNodes(const Graph& graph)
      : graph_(graph),
        seen_(graph.nodes()),
        queue_(size_t{graph.nodes()} + 1) {}

  // The other nodes within k hops. Valid until the next call.
  std::span<const NodeIndex> Of(NodeIndex center, uint64_t k) {
    const std::span<uint64_t> seen = seen_.words();
    queue_[0] = center;
    seen_.Insert(center);
    size_t tail = 1;
    for (size_t hop = 0, head = 0; hop < k && head < tail; ++hop) {
      const std::span level(queue_.data() + head, tail - head);
      head = tail;
      for (const NodeIndex node : level)
        __builtin_prefetch(graph_.neighbors(node).data());
      for (const NodeIndex node : level) {
        arcs_read_ += graph_.degree(node);
        for (const NodeIndex next : graph_.neighbors(node)) {
          queue_[tail] = next;
          tail += ~seen[next / 64] >> next % 64 & 1;
          seen[next / 64] |= uint64_t{1} << next % 64;
        }
      }
    }
    for (size_t i = 0; i < tail; ++i) seen[queue_[i] / 64] = 0;
    return {queue_.data() + 1, tail - 1};
  }

  uint64_t arcs_read() const { return arcs_read_; }

 private:
  const Graph& graph_;
  uint64_t arcs_read_ = 0;
  NodeSet seen_;
  CountedVector<NodeIndex> queue_;
};

// Adds to each node's count the others among up to 64 centres that are within k
// hops. A node holds a bit for each centre, so each hop reads the graph once.
void CountTogether(const Graph& graph, std::span<const NodeIndex> centers,
                   uint64_t k, std::span<uint32_t> counts) {
  constexpr size_t kGrain = 1 << 12;
  Buffer<uint64_t> near(graph.nodes());
  Buffer<uint64_t> next(graph.nodes());
  for (size_t i = 0; i < centers.size(); ++i) {
    near[centers[i]] = uint64_t{1} << i;
  }
  std::atomic<bool> grew = true;
  for (uint64_t hop = 0; hop < k && grew.exchange(false); ++hop) {
    ParallelFor(graph.nodes(), kGrain, [&](size_t begin, size_t end) {
      uint64_t news = 0;
      for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
        uint64_t bits = near[node];
        for (const NodeIndex other : graph.neighbors(node)) bits |= near[other];
        news |= bits ^ near[node];
        next[node] = bits;
      }
      if (news != 0) grew = true;
    });
    std::swap(near, next);
  }
  ParallelFor(graph.nodes(), kGrain, [&](size_t begin, size_t end) {
    for (size_t node = begin; node < end; ++node) {
      counts[node] += CountBits(near[node]);
    }
  });
  for (const NodeIndex center : centers) --counts[center];
}

// Searches from one member at a time while their surroundings are small, and
// from 64 at once when that reads fewer arcs. Stops soon after it has found a
// node with more than `enough`.
Crowded MostCrowded(const Graph& graph, const NodeSet& set, uint64_t k,
                    Crowding crowding, uint64_t enough) {
  const std::vector<NodeIndex> members = set.Members();
  CountedVector<uint32_t> counts(graph.nodes());
  Crowded most;
  const auto consider = [&](NodeIndex node) {
    if (counts[node] > most.members &&
        (crowding == Crowding::kAtAllNodes || set.Contains(node))) {
      most = {node, counts[node]};
    }
  };

  NearbyNodes nearby(graph);
  const uint64_t pass = graph.arcs() + graph.nodes();
  size_t done = 0;
  // The mean of the searches so far, against a 64th of k passes.
  while (done < members.size() && most.members <= enough &&
         nearby.arcs_read() / (done + 4) / std::max<uint64_t>(k, 1) <=
             pass / 64) {
    for (const NodeIndex node : nearby.Of(members[done++], k)) {
      ++counts[node];
      consider(node);
    }
  }
  while (done < members.size() && most.members <= enough) {
    const size_t count = std::min<size_t>(64, members.size() - done);
    CountTogether(graph, std::span(members).subspan(done, count), k, counts);
    done += count;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) consider(node);
  }
  return most;
}

}  // namespace

uint64_t MostMembersNear(const Graph& graph, const NodeSet& set, uint64_t k) {
  return MostCrowded(graph, set, k, Crowding::kAtAllNodes, graph.nodes())
      .members;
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
  const Crowded most =
      MostCrowded(evidence.graph, *evidence.output.set, k, crowding, 2 * cap);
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
