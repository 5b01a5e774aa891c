#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include <lockstep/bench/peers/worklist.h>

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
    const Graph& graph = graph_;
    Value* values = values_.data();
    Value* spare = spare_.data();
    if (changed_.Arcs(graph) > graph.arcs() / 8) {
      next_.Fill(graph.nodes(), [=, &graph](NodeIndex node, auto& out) {
        Value best = values[node];
        if (takes_part(node)) {
          for (const NodeIndex neighbor : graph.neighbors(node)) {
            best = std::max(best, values[neighbor]);
          }
        }
        spare[node] = best;
        out.Add(node, best != values[node]);
      });
      std::swap(values_, spare_);
    } else {
      // Offers gather in `spare`, which never holds more than `values` does.
      const NodeIndex* nodes = changed_.data();
      next_.Fill(changed_.size(), [=, &graph](NodeIndex i, auto& out) {
        const Value offer = values[nodes[i]];
        for (const NodeIndex neighbor : graph.neighbors(nodes[i])) {
          if (!takes_part(neighbor) || offer <= values[neighbor]) continue;
          out.Add(neighbor, Raise(spare[neighbor], offer) <= values[neighbor]);
        }
      });
      const NodeIndex* raised = next_.data();
      ParallelFor(next_.size(), 8192, [=](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i)
          values[raised[i]] = spare[raised[i]];
      });
    }
    std::swap(changed_, next_);
  }

 private:
  const Graph& graph_;
  Buffer<Value> values_;
  Buffer<Value> spare_;
  Worklist changed_;
  Worklist next_;
};

}  // namespace lockstep::suite
