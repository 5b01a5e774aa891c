// The C interface, <lockstep/c.h>, is a thin layer over algorithms/library.
// This file checks a caller's arguments and turns them into the library's
// types, and functions.cc makes the calls and writes their answers back. Errors
// here are input Failures, which count positions from the caller's base.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::c {

struct Settings {
  uint64_t k;
  int64_t base;
  bool compact;
  RunOptions run;
};

// `options` may be null.
Settings SettingsOf(const int64_t* options);

// `Index` is int32_t or int64_t.
template <class Index>
Graph GraphOf(Index nodes, const Index* offsets, const Index* targets,
              int64_t base);

// Both are unset if the array is null.
std::optional<NodeSet> FlaggedNodes(const Graph& graph, const int8_t* flags);
std::optional<std::span<const double>> ScoresOf(const Graph& graph,
                                                const double* scores,
                                                int64_t base);

}  // namespace lockstep::c
