#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::verify {

namespace {

// A breadth-first search, a level at a time. What it finds does not depend on
// the threads.
class LevelSearch {
 public:
  LevelSearch(const Graph& graph, std::span<const NodeIndex> sources)
      : graph_(graph), nearest_(graph.nodes()), queue_(graph.nodes()) {
    ParallelFor(graph.nodes(), 1 << 16, [&](size_t begin, size_t end) {
      std::fill(nearest_.begin() + begin, nearest_.begin() + end, Nearest{});
    });
    Extend(sources.size(), 1 << 12, [&](size_t i, const auto& found) {
      nearest_[sources[i]] = {sources[i], 0};
      found(sources[i]);
    });
  }

  Buffer<Nearest> Finish() && {
    uint64_t arcs_left = graph_.arcs();
    for (size_t head = 0; head < tail_;) {
      const std::span level(queue_.begin() + head, tail_ - head);
      head = tail_;
      const uint64_t arcs = level_arcs_.exchange(0);
      arcs_left -= arcs;
      const uint32_t distance = nearest_[level[0]].distance + 1;
      if (arcs > (arcs_left + graph_.nodes()) / 8) {
        LookInwards(distance);
      } else {
        LookOutwards(level, distance);
      }
    }
    return std::move(nearest_);
  }

 private:
  // Calls visit(i, found) for each i, and queues what it passes to `found`.
  void Extend(size_t count, size_t grain, const auto& visit) {
    ParallelFor(count, grain, [&](size_t begin, size_t end) {
      std::array<NodeIndex, 1024> batch;
      size_t size = 0;
      uint64_t arcs = 0;
      const auto flush = [&] {
        std::copy_n(batch.begin(), size,
                    queue_.begin() + tail_.fetch_add(size));
        size = 0;
      };
      for (size_t i = begin; i < end; ++i) {
        visit(i, [&](NodeIndex node) {
          if (size == batch.size()) flush();
          batch[size++] = node;
          arcs += graph_.degree(node);
        });
      }
      flush();
      level_arcs_ += arcs;
    });
  }

  // Of the sources that reach a node in one level, the lowest wins.
  void LookOutwards(std::span<const NodeIndex> level, uint32_t distance) {
    Extend(level.size(), 1 << 10, [&](size_t i, const auto& found) {
      const Nearest offer = {Load(level[i]).source, distance};
      for (const NodeIndex next : graph_.neighbors(level[i])) {
        Nearest held = Load(next);
        while (held.source == kNoNode ||
               (held.distance == distance && offer.source < held.source)) {
          if (!std::atomic_ref(nearest_[next])
                   .compare_exchange_weak(held, offer,
                                          std::memory_order_relaxed)) {
            continue;
          }
          if (held.source == kNoNode) found(next);
          break;
        }
      }
    });
  }

  // Each node that is not reached yet takes its first neighbour that is.
  void LookInwards(uint32_t distance) {
    Extend(graph_.nodes(), 1 << 13, [&](size_t i, const auto& found) {
      const auto node = static_cast<NodeIndex>(i);
      if (Load(node).source != kNoNode) return;
      for (const NodeIndex neighbor : graph_.neighbors(node)) {
        const Nearest there = Load(neighbor);
        if (there.source == kNoNode || there.distance == distance) continue;
        std::atomic_ref(nearest_[node])
            .store({there.source, distance}, std::memory_order_relaxed);
        return found(node);
      }
    });
  }

  Nearest Load(NodeIndex node) {
    return std::atomic_ref(nearest_[node]).load(std::memory_order_relaxed);
  }

  const Graph& graph_;
  Buffer<Nearest> nearest_;
  Buffer<NodeIndex> queue_;
  std::atomic<size_t> tail_ = 0;
  std::atomic<uint64_t> level_arcs_ = 0;  // Of the level being found.
};

}  // namespace

Buffer<Nearest> NearestSources(const Graph& graph,
                               std::span<const NodeIndex> sources) {
  return LevelSearch(graph, sources).Finish();
}

Buffer<NodeIndex> ComponentNames(const Graph& graph) {
  Buffer<NodeIndex> names(graph.nodes());
  std::fill(names.begin(), names.end(), kNoNode);
  Buffer<NodeIndex> queue(graph.nodes());
  for (NodeIndex first = 0; first < graph.nodes(); ++first) {
    if (names[first] != kNoNode) continue;
    names[first] = queue[0] = first;
    for (size_t head = 0, tail = 1; head < tail; ++head) {
      for (const NodeIndex next : graph.neighbors(queue[head])) {
        if (names[next] != kNoNode) continue;
        names[next] = first;
        queue[tail++] = next;
      }
    }
  }
  return names;
}

std::string Name(const Graph& graph, NodeIndex node) {
  return Quoted(graph.labels().Text(node));
}

}  // namespace lockstep::verify
