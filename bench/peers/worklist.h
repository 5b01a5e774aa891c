#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep::suite {

// A list of distinct nodes that threads fill together.
class Worklist {
 public:
  // One task's door to the list.
  class Appender {
   public:
    explicit Appender(Worklist& list) : list_(list) {}
    ~Appender() { Flush(); }

    // Has no branch on `wanted`.
    void Add(NodeIndex node, bool wanted = true) {
      batch_[count_] = node;
      count_ += wanted ? 1 : 0;
      if (count_ == batch_.size()) Flush();
    }

   private:
    void Flush() {
      const size_t at = std::atomic_ref(list_.size_).fetch_add(count_);
      std::copy_n(batch_.begin(), count_, list_.nodes_.begin() + at);
      count_ = 0;
    }

    Worklist& list_;
    size_t count_ = 0;
    std::array<NodeIndex, 1024> batch_;
  };

  explicit Worklist(NodeIndex capacity) : nodes_(capacity) {}

  void Clear() { size_ = 0; }

  // Replaces the list with what visit(i, appender) adds for i below `count`.
  template <class Visit>
  void Fill(size_t count, const Visit& visit) {
    Clear();
    ParallelFor(count, 2048, [&](size_t begin, size_t end) {
      Appender appender(*this);
      const Visit local = visit;
      for (size_t i = begin; i < end; ++i)
        local(static_cast<NodeIndex>(i), appender);
    });
  }

  // The same for visit(node, appender) over the nodes of another list, whose
  // rows are prefetched.
  template <class Visit>
  void FillFrom(const Worklist& from, const Graph& graph, const Visit& visit) {
    Fill(from.size(), [=, &from, &graph](NodeIndex i, Appender& out) {
      from.PrefetchAfter(i, graph);
      visit(from.data()[i], out);
    });
  }

  void PrefetchAfter(size_t i, const Graph& graph) const {
    if (i + 24 >= size_) return;
    __builtin_prefetch(&graph.offsets()[nodes_[i + 24]]);
    __builtin_prefetch(graph.neighbors(nodes_[i + 12]).data());
    asm volatile("");  // Or GCC deletes the call, as one without effect.
  }

  size_t size() const { return size_; }
  const NodeIndex* data() const { return nodes_.data(); }

  // The sum of the nodes' degrees; for a long list, estimated from a sample.
  uint64_t Arcs(const Graph& graph) const {
    const size_t stride = 1 + size_ / 2048;
    uint64_t arcs = 0;
    for (size_t i = 0; i < size_; i += stride) arcs += graph.degree(nodes_[i]);
    return arcs * stride;
  }

 private:
  Buffer<NodeIndex> nodes_;
  size_t size_ = 0;
};

template <class T>
T Peek(T& shared) {
  return std::atomic_ref(shared).load(std::memory_order_relaxed);
}

// Returns the value that `shared` had before it became at least `value`.
template <class T>
T Raise(T& shared, T value) {
  T before = Peek(shared);
  while (before < value && !std::atomic_ref(shared).compare_exchange_weak(
                               before, value, std::memory_order_relaxed)) {
  }
  return before;
}

}  // namespace lockstep::suite
