#include <algorithm>
#include <span>
#include <utility>

#include <lockstep/bench/peers/baselines.h>
#include <lockstep/bench/peers/maximum_wave.h>
#include <lockstep/engine/base/bits.h>

namespace lockstep::suite {
namespace {

// A later iteration's priority beats an earlier one's, so nothing is cleared.
uint64_t Priority(uint64_t iteration, NodeIndex node) {
  return iteration << 57 |
         Mix((iteration << 32 | node) * kGoldenRatio) >> 39 << 32 | node;
}

// Raises the closeness of a frontier node's neighbours to `level`.
void OfferCloseness(std::span<const NodeIndex> neighbors, uint8_t level,
                    uint8_t* closeness, Worklist::Appender& raised) {
  for (const NodeIndex neighbor : neighbors) {
    if (level > 1) {
      raised.Add(neighbor, Raise(closeness[neighbor], level) < level);
    } else {
      // Threads that race here all store the same value.
      std::atomic_ref(closeness[neighbor])
          .store(std::max(level, Peek(closeness[neighbor])),
                 std::memory_order_relaxed);
    }
  }
}

// The same from the other end. Returns whether `node` was raised.
bool TakeCloseness(std::span<const NodeIndex> neighbors, uint8_t level,
                   uint8_t* closeness, NodeIndex node) {
  if (closeness[node] >= level) return false;
  for (const NodeIndex neighbor : neighbors) {
    if (Peek(closeness[neighbor]) <= level) continue;
    std::atomic_ref(closeness[node]).store(level, std::memory_order_relaxed);
    return true;
  }
  return false;
}

}  // namespace

std::vector<NodeIndex> BareLuby(const Graph& graph, uint64_t k) {
  const NodeIndex n = graph.nodes();
  // k + 1 minus the distance to the set, and 0 while a node is undecided. The
  // suite's k is small.
  Buffer<uint8_t> closeness_buffer(n);
  uint8_t* closeness = closeness_buffer.data();
  const auto relays = [=](NodeIndex node) { return closeness[node] <= k / 2; };
  MaximumWave<uint64_t> wave(graph);
  Worklist undecided(n);
  Worklist frontier(n);
  Worklist next(n);
  std::vector<NodeIndex> members;

  undecided.Fill(n, [](NodeIndex node, auto& out) { out.Add(node); });
  for (uint64_t iteration = 1; undecided.size() != 0; ++iteration) {
    const NodeIndex* nodes = undecided.data();
    wave.changed().Fill(undecided.size(),
                        [=, best = wave.values()](NodeIndex i, auto& out) {
                          best[nodes[i]] = Priority(iteration, nodes[i]);
                          out.Add(nodes[i]);
                        });
    for (uint64_t hop = 1; hop < k; ++hop) wave.Hop(relays);
    frontier.FillFrom(
        undecided, graph,
        [=, &graph, best = wave.values()](NodeIndex node, auto& out) {
          const uint64_t own = best[node];
          if (static_cast<NodeIndex>(own) != node) return;
          for (const NodeIndex neighbor : graph.neighbors(node)) {
            if (best[neighbor] > own) return;
          }
          closeness[node] = static_cast<uint8_t>(k + 1);
          out.Add(node);
        });
    members.insert(members.end(), frontier.data(),
                   frontier.data() + frontier.size());

    for (auto level = static_cast<uint8_t>(k); level > 0; --level) {
      // The outermost level matters only to undecided nodes.
      const size_t takers = level == 1 ? undecided.size() : n;
      const uint64_t arcs = frontier.Arcs(graph) + 1;
      const uint64_t scan = std::min(graph.arcs() / n, graph.arcs() / arcs);
      if (takers * (scan + 4) >= arcs) {
        next.FillFrom(frontier, graph, [=, &graph](NodeIndex node, auto& out) {
          OfferCloseness(graph.neighbors(node), level, closeness, out);
        });
      } else {
        next.Fill(takers, [=, &graph, &undecided](NodeIndex i, auto& out) {
          const NodeIndex node = level == 1 ? nodes[i] : i;
          if (level == 1) undecided.PrefetchAfter(i, graph);
          out.Add(node,
                  TakeCloseness(graph.neighbors(node), level, closeness, node));
        });
      }
      std::swap(frontier, next);
    }
    next.Fill(undecided.size(), [=](NodeIndex i, auto& out) {
      out.Add(nodes[i], closeness[nodes[i]] == 0);
    });
    std::swap(undecided, next);
  }
  return members;
}

}  // namespace lockstep::suite
