#pragma once

#include <cstdint>
#include <iterator>
#include <span>

#include <absl/functional/function_ref.h>
#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

// An edge in either direction.
struct Edge {
  NodeIndex a;
  NodeIndex b;
};

// The simple graph on the labels 0 to nodes - 1. Drops loops and repeats, and
// refuses an index that is out of range.
absl::StatusOr<Graph> GraphFromEdges(NodeIndex nodes,
                                     std::span<const Edge> edges);

namespace internal {

struct Integers {
  size_t size;
  absl::FunctionRef<int64_t(size_t)> at;
};
absl::StatusOr<Graph> GraphFromRows(Integers offsets, Integers targets);

}  // namespace internal

// The same from compressed sparse rows: node v's neighbours are targets[i] for
// offsets[v] <= i < offsets[v + 1]. Each is a vector, span or array of any
// integer type, and is copied. Rows need not be sorted or symmetric.
template <class Offsets, class Targets>
absl::StatusOr<Graph> GraphFromCsr(const Offsets& offsets,
                                   const Targets& targets) {
  const auto reader = [](const auto& array) {
    return [&array](size_t i) { return static_cast<int64_t>(array[i]); };
  };
  return internal::GraphFromRows({std::size(offsets), reader(offsets)},
                                 {std::size(targets), reader(targets)});
}

}  // namespace lockstep
