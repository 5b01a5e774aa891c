#include <algorithm>
#include <functional>

#include <lockstep/algorithms/mis/score_order.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

struct TellScores {
  struct Message {
    uint64_t score;  // 0 from a node that is no candidate.
    NodeId id;
  };
  // Of two candidates, the one with the larger key comes first.
  __extension__ using Key = unsigned __int128;

  auto widths(const Knowledge& known) const {
    return Widths(64, known.id_bits);
  }

  void Step(auto& node, double score, bool candidate, std::span<Port> ports,
            QueueFacts& facts) const {
    const Message own = {candidate ? OrderedScore(score) : 0, node.id()};
    if (node.step() == 0) {
      facts = {0, candidate ? 0 : kNotQueued};
      std::ranges::fill(ports, kNoPort);
      return node.Broadcast(own);
    }
    const std::span<Key> keys = ScratchArray<Key, TellScores>(ports.size());
    uint32_t heard = 0;
    uint32_t queued = 0;
    uint32_t earlier = 0;
    for (const auto [port, message] : node.inbox()) {
      ++heard;
      keys[queued] = KeyOf(message, port);
      earlier += keys[queued] > KeyOf(own, 0) ? 1 : 0;
      queued += message.score != 0 ? 1 : 0;
    }
    facts = {heard, candidate ? earlier : kNotQueued};
    SortPorts(keys.first(queued), ports);
  }

  static Key KeyOf(Message message, Port port) {
    return Key{message.score} << 64 | uint64_t{~message.id} << 32 | port;
  }

  static void SortPorts(std::span<Key> keys, std::span<Port> ports) {
    // Up to here, to count the larger keys beats a sort, having no branches.
    constexpr size_t kFewKeys = 32;
    if (keys.size() <= kFewKeys) {
      for (const Key key : keys) {
        size_t position = 0;
        for (const Key other : keys) position += other > key ? 1 : 0;
        ports[position] = static_cast<Port>(key);
      }
    } else {
      SortManyPorts(keys, ports);
    }
  }

  [[gnu::noinline]] static void SortManyPorts(std::span<Key> keys,
                                              std::span<Port> ports) {
    std::sort(keys.begin(), keys.end(), std::greater<>());
    std::transform(keys.begin(), keys.end(), ports.begin(),
                   [](Key key) { return static_cast<Port>(key); });
  }
};

}  // namespace

ScoreQueues QueueByScore(Network& net, const NodeSet& participants,
                         const NodeSet& candidates,
                         const PerNode<double>& scores) {
  ScoreQueues queues = {net.NewPerPort<Port>(),
                        PerNode<QueueFacts>(net.size())};
  net.Run("order", TellScores{},
          {.budget = 1, .fragment = true, .participants = &participants},
          scores, candidates, queues.ports, queues.facts);
  return queues;
}

}  // namespace lockstep
