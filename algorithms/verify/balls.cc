#include <algorithm>
#include <numeric>

#include <lockstep/algorithms/verify/balls.h>
#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {
namespace {

// The seats, by node.
class SeatIndex {
 public:
  explicit SeatIndex(const Evidence& evidence)
      : evidence_(evidence),
        seats_(std::any_cast<const BallTrees&>(evidence.output.certificate)) {
    std::sort(seats_.begin(), seats_.end(), Before);
  }

  const BallSeat* Find(NodeIndex node, NodeId ruler) const {
    const BallSeat key = {node, ruler};
    const auto seat =
        std::lower_bound(seats_.begin(), seats_.end(), key, Before);
    return seat == seats_.end() || Before(key, *seat) ? nullptr : &*seat;
  }

  // A node with a seat that is not one step from a seat of the level above.
  NodeIndex BrokenLink() const {
    for (const BallSeat& seat : seats_) {
      if (seat.level == 0 && evidence_.id(seat.node) == seat.ruler) continue;
      const auto neighbors = evidence_.graph.neighbors(seat.node);
      if (seat.parent >= neighbors.size()) return seat.node;
      const BallSeat* above = Find(neighbors[seat.parent], seat.ruler);
      if (above == nullptr || above->level + 1 != seat.level) return seat.node;
    }
    return kNoNode;
  }

 private:
  static bool Before(const BallSeat& a, const BallSeat& b) {
    return std::pair(a.node, a.ruler) < std::pair(b.node, b.ruler);
  }

  const Evidence& evidence_;
  BallTrees seats_;
};

}  // namespace

Verdict VerifyBalls(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  const auto& rulers = evidence.output.columns.at(0).values;
  const SeatIndex seats(evidence);
  const uint64_t radius =
      std::get<uint64_t>(FindFigure(evidence.guarantee, "domination"));
  const auto is_near = [&](NodeIndex node, NodeIndex ruler) {
    const BallSeat* seat = seats.Find(node, evidence.id(ruler));
    return seat != nullptr && seat->level <= radius;
  };
  Output derived = {.set = NodeSet(graph.nodes())};
  std::string failure;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const NodeIndex ruler = rulers[node];
    if (ruler == node) derived.set->Insert(node);
    const bool right =
        evidence.input.subset.Contains(node)
            ? ruler != kNoNode && rulers[ruler] == ruler && is_near(node, ruler)
            : ruler == kNoNode;
    const bool agrees = !evidence.output.set ||
                        evidence.output.set->Contains(node) == (ruler == node);
    if (!(right && agrees) && failure.empty())
      failure =
          "node " + verify::Name(graph, node) + " is not in a proper ball";
  }
  if (const NodeIndex node = seats.BrokenLink(); node != kNoNode) {
    failure = "a Steiner tree is broken at node " + verify::Name(graph, node);
  }
  Verdict verdict = VerifyRulingSet(
      {graph, evidence.ids, evidence.input, evidence.guarantee, derived});
  if (!failure.empty()) verdict.failure = failure;
  return verdict;
}

// Two nodes within k hops are linked by a chain of neighbouring regions, each
// within k hops of the next.
std::vector<uint64_t> PowerComponentSizes(const Graph& graph,
                                          const NodeSet& nodes, uint64_t k) {
  const auto members = nodes.Members();
  if (members.empty()) return {};
  const auto nearest = verify::NearestSources(graph, members);
  std::vector<NodeIndex> parents(graph.nodes());
  std::iota(parents.begin(), parents.end(), 0);
  const auto find = [&](NodeIndex node) {
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const verify::Nearest here = nearest[node];
    if (here.source == kNoNode || here.distance >= k) continue;
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (here.distance + nearest[neighbor].distance >= k) continue;
      const NodeIndex root = find(here.source);
      parents[find(nearest[neighbor].source)] = root;
    }
  }
  std::vector<uint64_t> sizes(graph.nodes());
  for (const NodeIndex member : members) ++sizes[find(member)];
  std::erase(sizes, 0);
  return sizes;
}

}  // namespace lockstep
