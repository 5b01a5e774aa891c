// Luby's algorithm on G^2, written by hand for one thread and 64 nodes at a
// time, with its messages counted. It checks no rule, and its memory is mapped
// before the clock starts. So it shows what the engine could reach at best by
// reading the graph's rows.
#include <algorithm>
#include <array>
#include <memory>
#include <utility>
#include <vector>

#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/bench/peers/contenders.h>
#include <lockstep/bench/peers/timed.h>
#include <lockstep/engine/base/vector_kernels.h>
#include <lockstep/engine/executor/reduced_channel.h>

namespace lockstep::suite {
namespace {

class VectorLuby {
 public:
  explicit VectorLuby(const Graph& graph)
      : graph_(graph),
        blocks_(CeilDiv(graph.nodes(), 64)),
        offsets_(64 * blocks_ + 1, graph.arcs()),
        own_(64 * blocks_),
        heard_(64 * blocks_),
        list_(graph.nodes() + 2 * kAhead) {
    std::ranges::copy(graph.offsets(), offsets_.begin());
  }

  NodeSet Run() {
    std::ranges::fill(own_, 0);
    std::ranges::fill(heard_, 0);
    messages_ = 0;
    NodeSet set(graph_.nodes());
    NodeSet undecided = NodeSet::All(graph_.nodes());
    NodeSet relays = undecided;
    for (uint64_t iteration = 1; !undecided.Empty(); ++iteration) {
      // The largest priority wins, and a later iteration's beats any earlier
      // one's, so nothing is cleared.
      Draw(undecided, iteration);
      Hear(undecided);
      NodeSet wave = Winners(Unbeaten(undecided, relays, iteration));
      set |= wave;
      for (int hop = 0; hop < 2; ++hop) {
        undecided -= wave;
        relays -= wave;
        wave = Beep(wave) &= relays;
      }
      undecided -= wave;
    }
    return set;
  }

  uint64_t messages() const { return messages_; }

 private:
  using Arithmetic = internal::Arithmetic;
  static constexpr size_t kAhead = 12;
  static constexpr int kIterationShift = 57;

  uint64_t Send(size_t block, uint64_t senders) {
    if (senders == 0) return 0;
    const uint64_t arcs =
        kernels_.sum_degrees(senders, &offsets_[64 * block]).arcs;
    messages_ += arcs;
    return arcs;
  }

  // Lists the nodes first, so that their rows can be asked for in good time.
  void ForEachRow(const NodeSet& nodes, const auto& visit) {
    size_t count = 0;
    for (size_t block = 0; block < blocks_; ++block) {
      for (uint64_t rest = nodes.words()[block]; rest != 0; rest &= rest - 1) {
        list_[count++] = static_cast<NodeIndex>(64 * block + LowestBit(rest));
      }
    }
    const NodeIndex* targets = graph_.targets().data();
    for (size_t i = 0; i < count; ++i) {
      __builtin_prefetch(&graph_.offsets()[list_[i + 2 * kAhead]]);
      __builtin_prefetch(targets + graph_.offsets()[list_[i + kAhead]]);
      visit(list_[i], graph_.neighbors(list_[i]));
    }
  }

  static uint64_t Largest(const uint64_t* values,
                          std::span<const NodeIndex> row) {
    uint64_t largest = 0;
    for (const NodeIndex neighbor : row) {
      largest = std::max(largest, values[neighbor]);
      internal::KeepScalar(largest);
    }
    return largest;
  }

  void Draw(const NodeSet& undecided, uint64_t iteration) {
    const auto& wide = kernels_.wide;
    drawn_arcs_ = 0;
    for (size_t block = 0; block < blocks_; ++block) {
      const uint64_t nodes = undecided.words()[block];
      if (nodes == 0) continue;
      drawn_arcs_ += Send(block, nodes);
      std::array<uint64_t, 64> ids;
      std::array<uint64_t, 64> bits;
      wide.count_from((iteration << 32 | 64 * block) * kGoldenRatio,
                      kGoldenRatio, ids.data());
      kernels_.draw(0, 0, 64 - (kIterationShift - 32), ids.data(), bits.data());
      wide.with_one.combine[static_cast<size_t>(Arithmetic::kShiftLeft)](
          bits.data(), 32, bits.data());
      wide.count_from(iteration << kIterationShift | 64 * block, 1, ids.data());
      wide.with_each.combine[static_cast<size_t>(Arithmetic::kOr)](
          bits.data(), ids.data(), bits.data());
      wide.with_each.select(nodes, bits.data(), &own_[64 * block],
                            &own_[64 * block]);
    }
  }

  void Hear(const NodeSet& undecided) {
    if (drawn_arcs_ > graph_.arcs() / 2) {
      for (NodeIndex node = 0; node < graph_.nodes(); ++node) {
        heard_[node] = Largest(own_.data(), graph_.neighbors(node));
      }
      return;
    }
    ForEachRow(undecided, [&](NodeIndex node, auto row) {
      for (const NodeIndex other : row) {
        heard_[other] = std::max(heard_[other], own_[node]);
      }
    });
  }

  // The relays that heard something better pass it on.
  NodeSet Unbeaten(NodeSet nodes, const NodeSet& relays, uint64_t iteration) {
    constexpr auto kGreater = static_cast<size_t>(internal::Relation::kGreater);
    const auto& wide = kernels_.wide;
    for (size_t block = 0; block < blocks_; ++block) {
      if (relays.words()[block] == 0) continue;
      const uint64_t* heard = &heard_[64 * block];
      const uint64_t beaten =
          relays.words()[block] &
          wide.with_each.compare[kGreater](heard, &own_[64 * block]) &
          wide.with_one.compare[kGreater](heard, iteration << kIterationShift);
      Send(block, beaten);
      nodes.words()[block] &= ~beaten;
    }
    return nodes;
  }

  NodeSet Winners(const NodeSet& unbeaten) {
    NodeSet winners(graph_.nodes());
    ForEachRow(
        unbeaten, [&, words = winners.words()](NodeIndex node, auto row) {
          words[node / 64] |=
              uint64_t{Largest(heard_.data(), row) <= own_[node]} << node % 64;
        });
    return winners;
  }

  NodeSet Beep(const NodeSet& beepers) {
    for (size_t block = 0; block < blocks_; ++block) {
      Send(block, beepers.words()[block]);
    }
    NodeSet heard(graph_.nodes());
    ForEachRow(beepers, [words = heard.words()](NodeIndex, auto row) {
      for (const NodeIndex other : row)
        words[other / 64] |= uint64_t{1} << other % 64;
    });
    return heard;
  }

  const Graph& graph_;
  const internal::VectorKernels& kernels_ = internal::Kernels();
  size_t blocks_;
  CountedVector<ArcIndex> offsets_;  // Filled up to a whole block.
  CountedVector<uint64_t> own_;
  CountedVector<uint64_t> heard_;
  CountedVector<NodeIndex> list_;
  uint64_t drawn_arcs_ = 0;
  uint64_t messages_ = 0;
};

}  // namespace

Contender VectorLubyLoop() {
  return {"vector-luby/k:2", [](const Graph& graph) -> Trial {
            const auto luby = std::make_shared<VectorLuby>(graph);
            const Trial timed =
                Timed([luby] { return luby->Run(); },
                      [&graph](const NodeSet& set) {
                        return CheckRulingSet(
                            graph, set, NodeSet::All(graph.nodes()), 3, 2);
                      });
            return [luby, timed](const StopClock& stop_clock) {
              Sample sample = timed(stop_clock);
              sample.counters["messages"] =
                  static_cast<double>(luby->messages());
              return sample;
            };
          }};
}

}  // namespace lockstep::suite
