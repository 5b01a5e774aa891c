#include <algorithm>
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
      next.FillFrom(frontier, graph, [=, &graph](NodeIndex node, auto& out) {
        for (const NodeIndex neighbor : graph.neighbors(node)) {
          if (level > 1) {
            out.Add(neighbor, Raise(closeness[neighbor], level) < level);
          } else {
            // Threads that race here all store the same value.
            std::atomic_ref(closeness[neighbor])
                .store(std::max(level, Peek(closeness[neighbor])),
                       std::memory_order_relaxed);
          }
        }
      });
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
