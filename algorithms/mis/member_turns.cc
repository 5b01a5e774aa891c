#include <span>
#include <utility>

#include <lockstep/algorithms/mis/member_turns.h>
#include <lockstep/algorithms/mis/score_order.h>

namespace lockstep {
namespace {

struct MemberWatch {
  uint32_t own_position;
  uint32_t front;  // The first position whose node has not dropped out.
  uint32_t missing_turns;
  uint32_t unfinished_neighbors;
  bool undecided;
  bool turn_given;  // To the node at the front.
  bool finished;    // It has said that no further offer will come from it.
};

struct PassMemberTurns {
  struct Message {
    bool turn;
    bool decided;  // The sender has joined or dropped out.
    bool finished;
    // An offer of this member, at so many hops from the receiver; 0 for none.
    uint32_t hops;
    NodeId member;
  };
  uint64_t k;

  auto widths(const Knowledge& known) const {
    return Widths(1, 1, 1, 2, known.id_bits);
  }

  void Step(auto& node, MemberWatch& watch, std::span<const Port> queue,
            std::span<bool> decided, NodeId& member, uint32_t& hops) const {
    const bool was_undecided = watch.undecided;
    Message news = {};
    for (const auto [port, message] : node.inbox()) {
      watch.missing_turns -= message.turn ? 1 : 0;
      watch.unfinished_neighbors -= message.finished ? 1 : 0;
      decided[port] |= message.decided;
      if (message.hops == 0) continue;
      watch.undecided = false;
      if (message.hops < k) news = {.hops = 2, .member = message.member};
      if (member == kNoMember ||
          std::pair(message.hops, message.member) < std::pair(hops, member)) {
        node.SetOutput(member, message.member);
        hops = message.hops;
      }
    }

    const Port front =
        news.hops == 0 ? Advance(watch, queue, decided) : kNoPort;
    if (front == kOwnTurn && !std::exchange(watch.turn_given, true)) {
      --watch.missing_turns;
    }
    if (watch.undecided && watch.missing_turns == 0) {
      watch.undecided = false;
      node.SetOutput(member, node.id());
      news = {.hops = 1, .member = node.id()};
    }

    news.decided = was_undecided && !watch.undecided;
    news.finished =
        !watch.finished &&
        (k == 1 ? !watch.undecided : news.hops != 0 || front == kNoPort);
    watch.finished |= news.finished;
    const bool owes_turn = k == 2 && !watch.finished && !watch.turn_given;
    if (news.decided || news.finished) {
      node.Broadcast(news);
      if (owes_turn) node.WakeAt(node.step() + 1);
    } else if (owes_turn) {
      node.Send(front, {.turn = true});
      watch.turn_given = true;
    }
    // A later member is more than k from the one whose offer a node has sent.
    if (news.hops != 0 || (watch.finished && watch.unfinished_neighbors == 0)) {
      node.ConfirmOutput();
      node.Halt();
    }
  }

  // Returns who is at the front of the queue.
  static Port Advance(MemberWatch& watch, std::span<const Port> queue,
                      std::span<const bool> decided) {
    for (;; ++watch.front, watch.turn_given = false) {
      const Port port = QueuedAt(queue, watch.own_position, watch.front);
      if (port == kNoPort) return port;
      if (port == kOwnTurn ? watch.undecided : !decided[port]) return port;
    }
  }
};

}  // namespace

void FinishByTurns(Network& net, uint64_t k, const NodeSet& open,
                   const NodeSet& undecided, const PerNode<double>& scores,
                   MemberClusters& clusters) {
  const ScoreQueues queues = QueueByScore(net, open, undecided, scores);
  PerNode<MemberWatch> watches(net.size());
  net.Local(
      "start", &open,
      [k](auto& /*node*/, QueueFacts facts, bool waits, MemberWatch& watch) {
        watch = {.own_position = facts.own_position,
                 .missing_turns = k == 1 ? 1 : facts.neighbors + 1,
                 .unfinished_neighbors = facts.neighbors,
                 .undecided = waits};
      },
      queues.facts, undecided, watches);
  PerPort<bool> decided = net.NewPerPort<bool>();
  net.Run("turns", PassMemberTurns{k},
          {.fragment = true, .participants = &open}, watches, queues.ports,
          decided, clusters.member, clusters.hops);
}

}  // namespace lockstep
