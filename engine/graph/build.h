#pragma once

#include <cstdint>
#include <iterator>
#include <optional>
#include <ranges>
#include <span>
#include <type_traits>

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
  // The integers themselves, if they lie side by side and have 4 or 8 bytes.
  const void* data = nullptr;
  size_t width = 0;
};

template <class Array>
Integers IntegersOf(const Array& array, absl::FunctionRef<int64_t(size_t)> at) {
  if constexpr (std::ranges::contiguous_range<const Array>) {
    using Item = std::ranges::range_value_t<const Array>;
    if constexpr (std::is_integral_v<Item> &&
                  (sizeof(Item) == 4 || sizeof(Item) == 8)) {
      return {std::size(array), at, std::ranges::data(array), sizeof(Item)};
    }
  }
  return {std::size(array), at};
}

// The graph, if the rows are symmetric and without repeats, apart from a
// diagonal.
std::optional<Graph> GraphFromTidyRows(Integers offsets, Integers targets);
absl::StatusOr<Graph> GraphFromRows(Integers offsets, Integers targets);

}  // namespace internal

// The same from compressed sparse rows: node v's neighbours are targets[i] for
// offsets[v] <= i < offsets[v + 1]. Each is a vector, span or array of any
// integer type, and is copied. Rows need not be sorted or symmetric, but it is
// several times faster if they are symmetric and have no repeats.
template <class Offsets, class Targets>
absl::StatusOr<Graph> GraphFromCsr(const Offsets& offsets,
                                   const Targets& targets) {
  const auto reader = [](const auto& array) {
    return [&array](size_t i) { return static_cast<int64_t>(array[i]); };
  };
  return internal::GraphFromRows(
      internal::IntegersOf(offsets, reader(offsets)),
      internal::IntegersOf(targets, reader(targets)));
}

}  // namespace lockstep
