#include <algorithm>
#include <utility>

#include <lockstep/algorithms/mis/aggregation.h>
#include <lockstep/algorithms/mis/member_turns.h>
#include <lockstep/algorithms/mis/score_order.h>

namespace lockstep {
namespace {

// Random bits, then the ID. The smallest is the best.
struct RandomPriority {
  using Message = uint64_t;
  using Reduction = Minimum<Message>;
  uint32_t random_bits;
  uint32_t id_shift;

  auto widths(const Knowledge& known) const {
    return Widths(random_bits + known.id_bits);
  }
  Message Own(auto& node) const {
    return node.random().Bits(random_bits) << id_shift | node.id();
  }
};

// The highest score is the best, and then the smallest ID.
struct ScorePriority {
  struct Message {
    uint64_t score;  // Ordered as the real numbers are.
    NodeId id;
  };
  // No number's bits are ordered as 0, so no message is taken for silence.
  struct Reduction {
    __extension__ using Word = unsigned __int128;
    static Word Encode(Message message) {
      return Word{message.score} << 64 | ~message.id;
    }
    static Message Decode(Word word) {
      return {static_cast<uint64_t>(word >> 64), ~static_cast<NodeId>(word)};
    }
    static Word Combine(Word a, Word b) { return a < b ? b : a; }
  };

  auto widths(const Knowledge& known) const {
    return Widths(64, known.id_bits);
  }
  Message Own(auto& node, double score) const {
    return {OrderedScore(score), node.id()};
  }
};

// The best priorities spread for k hops. A node stays `unbeaten` if it hears
// none better than its own, or if it has none and hears none.
template <class Priority>
struct Contest {
  using Message = typename Priority::Message;
  using Reduction = typename Priority::Reduction;
  uint64_t k;
  Priority priority;

  auto widths(const Knowledge& known) const { return priority.widths(known); }

  void Step(auto& node, Message& best, Flag has_best, Flag unbeaten,
            auto... score) const {
    if (node.step() == 0) {
      best = priority.Own(node, score...);
    } else if (has_best && !node.InboxImproves(best)) {
      return;
    } else {
      unbeaten = false;
      if (node.step() == k) return;
      best = node.inbox();
    }
    has_best = true;
    node.Broadcast(best);
  }
};

// The unbeaten nodes join, or if they are decided, know that no member is still
// to come. A node passes an offer on only if it takes it: whoever would take it
// from this node has been offered this node's member, which is as good.
struct OfferMember {
  using Message = NodeId;
  using Reduction = Minimum<NodeId>;
  uint64_t k;
  bool is_output;
  bool notes_changes;  // Whether a node that this decides is to be `changed`.

  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, NodeId& member, uint32_t& hops, Flag undecided,
            Flag open, Flag changed) const {
    node.Halt();
    if (node.step() == 0 && !undecided) {
      open = false;
      if (is_output) node.ConfirmOutput();
      return;
    }
    const NodeId offer = node.step() == 0 ? node.id() : node.inbox();
    const auto distance = static_cast<uint32_t>(node.step());
    if (hops != 0 && std::pair(hops, member) < std::pair(distance, offer))
      return;
    node.SetOutput(member, offer);
    hops = distance;
    if (notes_changes && undecided) changed = true;
    undecided = false;
    // Any later member is more than k from this one.
    if (distance <= k / 2) open = false;
    if (distance < k) node.Broadcast(offer);
  }
};

// From the nodes just decided: those within k hops may now be unbeaten, and
// their rivals are within 2k.
struct WakeRivals {
  using Message = Beep;
  uint64_t k;

  void Step(auto& node, Flag near, Flag reached) const {
    near = node.step() <= k;
    reached = true;
    if (node.step() < 2 * k) node.Broadcast({});
    node.Halt();
  }
};

template <class Priority, class... Scores>
MemberClusters GrowClusters(Network& net, const ClusterTask& task,
                            const Priority& priority, uint64_t full_iterations,
                            const Scores&... scores) {
  const uint64_t k = task.k;
  const Contest<Priority> contest = {k, priority};
  MemberClusters clusters = {PerNode<NodeId>(net.size(), kNoMember),
                             PerNode<uint32_t>(net.size())};
  NodeSet undecided = task.candidates;
  // The nodes whose member may yet change. They hold every path of up to k
  // edges between undecided nodes, and every path that an offer takes.
  NodeSet open = task.relays;
  PerNode<typename Priority::Message> best(net.size());
  NodeSet has_best(net.size());
  NodeSet unbeaten;
  NodeSet rivals;
  NodeSet changed(net.size());  // Just decided, and yet to wake the others.
  for (uint64_t i = 0; !open.Empty() || !changed.Empty(); ++i) {
    const Scope iteration = net.Iteration(i);
    if constexpr (sizeof...(scores) != 0) {
      if (i == full_iterations && k <= 2) {
        FinishByTurns(net, k, open, undecided, scores..., clusters);
        break;
      }
    }
    if (!undecided.Empty()) ++clusters.iterations;
    if (i < full_iterations) {
      unbeaten = open;
      rivals = undecided;
    } else {
      unbeaten.Clear();
      rivals.Clear();
      net.Run(
          "wake", WakeRivals{k},
          {.budget = 2 * k, .participants = &task.relays, .starters = &changed},
          unbeaten, rivals);
      unbeaten &= open;
      rivals &= undecided;
    }
    const bool wakes_next = k > 2 && i + 1 >= full_iterations;
    changed.Clear();
    has_best.Clear();
    net.Run("compare", contest,
            {.budget = k,
             .fragment = true,
             .participants = &open,
             .starters = &rivals,
             .audience = &unbeaten},
            best, has_best, unbeaten, scores...);
    net.Run("offer", OfferMember{k, task.is_output, wakes_next},
            {.budget = k,
             .fragment = true,
             .participants = &open,
             .starters = &unbeaten},
            clusters.member, clusters.hops, undecided, open, changed);
  }
  return clusters;
}

}  // namespace

MemberClusters AggregateAtRandom(Network& net, const ClusterTask& task) {
  const Knowledge& known = net.knowledge();
  const uint32_t random_bits = std::clamp(3 * known.id_bits, 16U, 32U);
  const RandomPriority priority = {random_bits, known.stored_id_bits()};
  return GrowClusters(net, task, priority, ~uint64_t{0});
}

MemberClusters AggregateByScore(Network& net, const ClusterTask& task,
                                const PerNode<double>& scores,
                                uint64_t full_iterations) {
  return GrowClusters(net, task, ScorePriority{}, full_iterations, scores);
}

// In each iteration, the best of any undecided nodes that are joined in G^k
// wins, and decides a second one if there is one. A last iteration is silent.
// FinishByTurns takes less for each member than an iteration is allowed here.
Rounds AggregationRounds(const Knowledge& known, uint64_t k) {
  const uint64_t per_hop =
      2 + known.RoundsFor(64 + known.id_bits) + known.RoundsFor(known.id_bits);
  return Rounds(CeilDiv(known.nodes, 2) + 1) * k * per_hop;
}

}  // namespace lockstep
