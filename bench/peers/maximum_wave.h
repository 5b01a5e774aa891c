#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <lockstep/bench/peers/worklist.h>
#include <lockstep/engine/executor/bins.h>
#include <lockstep/engine/executor/reduced_channel.h>

namespace lockstep::suite {

// Spreads the largest values one hop at a time: the inner loop of both flooding
// and Luby. It pulls while many nodes change, and pushes while few do.
template <class Value>
class MaximumWave {
 public:
  explicit MaximumWave(const Graph& graph)
      : graph_(graph),
        values_(graph.nodes()),
        spare_(graph.nodes()),
        changed_(graph.nodes()),
        next_(graph.nodes()) {}

  Value* values() { return values_.data(); }
  // The nodes whose value their neighbours have not seen.
  Worklist& changed() { return changed_; }

  // Only nodes for which takes_part(node) holds are sure to be updated.
  template <class Predicate>
  void Hop(const Predicate& takes_part) {
    const uint64_t arcs = changed_.Arcs(graph_);
    if (arcs > graph_.arcs() / 8) {
      Pull(takes_part);
    } else {
      // Offers gather in `spare`, which never holds more than `values` does.
      Push(arcs, takes_part);
      ParallelFor(next_.size(), 8192,
                  [raised = next_.data(), values = values_.data(),
                   spare = spare_.data()](size_t begin, size_t end) {
                    for (size_t i = begin; i < end; ++i)
                      values[raised[i]] = spare[raised[i]];
                  });
    }
    std::swap(changed_, next_);
  }

 private:
  template <class Predicate>
  void Pull(const Predicate& takes_part) {
    constexpr size_t kAhead = 96;
    const Graph& graph = graph_;
    const Value* values = values_.data();
    Value* spare = spare_.data();
    const bool long_rows = graph.arcs() > 8 * uint64_t{graph.nodes()} + kAhead;
    const NodeIndex* limit =
        graph.targets().data() + (long_rows ? graph.arcs() - kAhead : 0);
    next_.Fill(graph.nodes(), [=, &graph](NodeIndex node, auto& out) {
      Value best = values[node];
      const auto row = graph.neighbors(node).first(
          takes_part(node) ? graph.degree(node) : 0);
      if (row.data() + row.size() < limit) {
        for (const NodeIndex& neighbor : row) {
          __builtin_prefetch(values + (&neighbor)[kAhead]);
          best = std::max(best, values[neighbor]);
        }
      } else {
        for (const NodeIndex neighbor : row) {
          best = std::max(best, values[neighbor]);
          internal::KeepScalar(
              best);  // Rows are too short to gain from vectors.
        }
      }
      spare[node] = best;
      out.Add(node, best != values[node]);
    });
    std::swap(values_, spare_);
  }

  // Through the engine's bins, so that no offer needs an atomic.
  template <class Predicate>
  void Push(uint64_t arcs, const Predicate& takes_part) {
    const Value* values = values_.data();
    size_t parts = 0;
    for (auto& bins : bins_) parts = bins.Prepare(graph_.nodes(), bins_.size());
    const uint64_t batches = 1 + arcs / (bins_.size() << 15);
    const bool small = arcs < 4096;
    next_.Clear();
    for (uint64_t batch = 0; batch < batches; ++batch) {
      const size_t first = changed_.size() * batch / batches;
      const size_t count = changed_.size() * (batch + 1) / batches - first;
      ParallelFor(count, small ? count : count / 64,
                  [&](size_t begin, size_t end) {
                    const internal::Bins::Sorter sorter(bins_[ThreadIndex()]);
                    for (size_t i = first + begin; i < first + end; ++i) {
                      changed_.PrefetchAfter(i, graph_);
                      const Value offer = values[changed_.data()[i]];
                      for (const NodeIndex neighbor :
                           graph_.neighbors(changed_.data()[i])) {
                        sorter.Add(neighbor, offer, takes_part(neighbor));
                      }
                    }
                  });
      ParallelFor(parts, small ? parts : 1, [&](size_t begin, size_t end) {
        Worklist::Appender out(next_);
        const auto take = [&, spare = spare_.data()](NodeIndex node,
                                                     Value offer) {
          const Value before = spare[node];
          spare[node] = std::max(before, offer);
          out.Add(node, (before <= values[node]) & (offer > values[node]));
        };
        for (size_t part = begin; part < end; ++part) {
          for (auto& bins : bins_) {
            internal::Bins::ForEach<Value>(bins.Take(part), take);
          }
        }
      });
    }
  }

  const Graph& graph_;
  Buffer<Value> values_;
  Buffer<Value> spare_;
  Worklist changed_;
  Worklist next_;
  std::vector<internal::Bins> bins_{ThreadCount()};
};

}  // namespace lockstep::suite
