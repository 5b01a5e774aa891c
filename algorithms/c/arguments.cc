#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/c/arguments.h>
#include <lockstep/c.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/build.h>

namespace lockstep::c {
namespace {

template <class Index>
void CheckOffsets(std::span<const Index> offsets, int64_t base) {
  if (offsets.front() != base) {
    FailInput(absl::StrCat("the offsets start with ", offsets.front(),
                           ", but LOCKSTEP_OPTION_BASE is ", base));
  }
  const auto fall = std::ranges::is_sorted_until(offsets);
  if (fall == offsets.end()) return;
  FailInput(absl::StrCat("offset ", fall - offsets.begin() + base,
                         " is below the one before it"));
}

template <class Index>
void CheckTargets(std::span<const Index> targets, Index nodes, int64_t base) {
  const auto wrong = std::ranges::find_if(targets, [&](Index target) {
    return target < base || target - base >= nodes;
  });
  if (wrong == targets.end()) return;
  FailInput(absl::StrCat("target ", wrong - targets.begin() + base, " is ",
                         *wrong, ", but the graph has ", nodes,
                         " nodes, numbered from ", base));
}

// An index below 1 stays out of range.
template <class Index>
Buffer<Index> FromZero(std::span<const Index> from_one) {
  Buffer<Index> shifted(from_one.size());
  ParallelFor(from_one.size(), 1 << 16, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      shifted[i] = std::max<Index>(from_one[i], 0) - 1;
    }
  });
  return shifted;
}

}  // namespace

Settings SettingsOf(const int64_t* options) {
  std::array<int64_t, LOCKSTEP_OPTIONS> defaults = {};
  lockstep_default_options(defaults.data());
  if (options == nullptr) options = defaults.data();
  for (int i = LOCKSTEP_OPTION_COMPACT + 1; i < LOCKSTEP_OPTIONS; ++i) {
    if (options[i] == 0) continue;
    FailInput(absl::StrCat("the options have ", options[i], " at position ", i,
                           ", which names no option; start from "
                           "lockstep_default_options"));
  }
  const auto get = [&](int option, const char* name, int64_t least,
                       int64_t most) {
    if (options[option] < least || options[option] > most) {
      FailInput(absl::StrCat("LOCKSTEP_OPTION_", name, " must be from ", least,
                             " to ", most, ", not ", options[option]));
    }
    return static_cast<uint64_t>(options[option]);
  };
  Settings settings = {
      .k = get(LOCKSTEP_OPTION_K, "K", 1, kPower.most),
      .base = static_cast<int64_t>(get(LOCKSTEP_OPTION_BASE, "BASE", 0, 1)),
      .compact = get(LOCKSTEP_OPTION_COMPACT, "COMPACT", 0, 1) != 0};
  settings.run.seed = static_cast<uint64_t>(options[LOCKSTEP_OPTION_SEED]);
  settings.run.threads =
      get(LOCKSTEP_OPTION_THREADS, "THREADS", 0, kMaxThreads);
  settings.run.verify = get(LOCKSTEP_OPTION_VERIFY, "VERIFY", 0, 1) != 0;
  return settings;
}

template <class Index>
Graph GraphOf(Index nodes, const Index* offsets, const Index* targets,
              int64_t base) {
  if (nodes < 0 || static_cast<uint64_t>(nodes) > kMaxNodes) {
    FailInput(
        absl::StrCat("a graph has 0 to ", kMaxNodes, " nodes, not ", nodes));
  }
  if (offsets == nullptr) FailInput("offsets is NULL");
  const std::span rows(offsets, static_cast<size_t>(nodes) + 1);
  CheckOffsets(rows, base);
  const auto arcs = static_cast<size_t>(rows.back() - base);
  if (targets == nullptr && arcs != 0) FailInput("targets is NULL");
  const std::span entries(targets, arcs);
  absl::StatusOr<Graph> graph =
      base == 0 ? GraphFromCsr(rows, entries)
                : GraphFromCsr(FromZero(rows), FromZero(entries));
  if (!graph.ok()) CheckTargets(entries, nodes, base);
  return Require(std::move(graph));
}

template Graph GraphOf(int32_t, const int32_t*, const int32_t*, int64_t);
template Graph GraphOf(int64_t, const int64_t*, const int64_t*, int64_t);

std::optional<NodeSet> FlaggedNodes(const Graph& graph, const int8_t* flags) {
  if (flags == nullptr) return std::nullopt;
  NodeSet nodes(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (flags[node] != 0) nodes.Insert(node);
  }
  return nodes;
}

std::optional<std::span<const double>> ScoresOf(const Graph& graph,
                                                const double* scores,
                                                int64_t base) {
  if (scores == nullptr) return std::nullopt;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (std::isfinite(scores[node])) continue;
    FailInput(
        absl::StrCat("the score of node ", node + base, " is not finite"));
  }
  return std::span(scores, graph.nodes());
}

}  // namespace lockstep::c
