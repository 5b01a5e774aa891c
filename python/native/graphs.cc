#include "graphs.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <lockstep/algorithms/library/aggregates.h>
#include <lockstep/bench/cli/terminal/destination.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/stopwatch.h>
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/io/edges/label_ranks.h>
#include <lockstep/engine/io/write.h>

namespace lockstep::python {
namespace {

HeldGraph Load(const OptionTexts& texts) {
  const cli::Invocation invocation = InvocationOf(texts);
  const LoadOptions options = {.format = invocation.Text("--format"),
                               .columns = invocation.Text("--columns"),
                               .labels = invocation.Text("--labels"),
                               .bipartite = invocation.Flag("--bipartite"),
                               .weights = invocation.Text("--weights")};
  const Stopwatch stopwatch;
  HeldGraph held = {invocation.Text("GRAPH")};
  Interruptibly([&](const std::atomic<bool>& /*cancel*/) {
    WithinLimits(invocation, [&] {
      held.loaded = Require(LoadGraph(held.source, options));
    });
  });
  held.load_seconds = stopwatch.seconds();
  return held;
}

// This keeps the GIL, so that no Python code changes an array between its check
// and its copy.
HeldGraph FromMemory(const OptionTexts& texts,
                     absl::FunctionRef<Graph()> build) {
  const cli::Invocation invocation = InvocationOf(texts);
  HeldGraph held = {invocation.Text("GRAPH")};
  held.loaded.format = invocation.Text("--format");
  WithinLimits(invocation, [&] { held.loaded.graph = build(); });
  return held;
}

template <class Index>
HeldGraph FromRowsOf(const OptionTexts& texts, const py::buffer& offsets,
                     const py::buffer& targets) {
  const ArrayView<Index> own_offsets(offsets);
  const ArrayView<Index> own_targets(targets);
  return FromMemory(texts, [&] {
    return Require(GraphFromCsr(own_offsets.items(), own_targets.items()));
  });
}

HeldGraph FromRows(const OptionTexts& texts, const py::buffer& offsets,
                   const py::buffer& targets) {
  return targets.request().itemsize == sizeof(int32_t)
             ? FromRowsOf<int32_t>(texts, offsets, targets)
             : FromRowsOf<int64_t>(texts, offsets, targets);
}

// An edge is two items of `ends`.
Edge EdgeAt(std::span<const NodeIndex> ends, size_t i, NodeIndex nodes) {
  const Edge edge = {ends[2 * i], ends[2 * i + 1]};
  if (std::max(edge.a, edge.b) >= nodes) FailInput("an edge ends at no node");
  return edge;
}

HeldGraph FromEdges(const OptionTexts& texts, const Labels& labels,
                    const py::buffer& ends) {
  const ArrayView<NodeIndex> view(ends);
  return FromMemory(texts, [&] {
    const auto edge_at = [&](uint64_t i) {
      return EdgeAt(view.items(), i, labels.size());
    };
    return BuildGraph(TabulateEdges(view.items().size() / 2, edge_at), labels)
        .graph;
  });
}

// Ranks distinct texts as those of a file are. Also returns each one's rank.
std::pair<Labels, py::bytearray> RankedTexts(
    const std::vector<std::string>& texts) {
  std::vector<TextList> lists(1);
  for (const std::string& text : texts) lists[0].push_back(text);
  RankedLabels ranked;
  // The caller may have asked for a single thread.
  WithThreads(1, [&] { ranked = RankLabels({}, std::move(lists)); });
  return {std::move(ranked.labels), BytesOf(ranked.ranks)};
}

// Returns the number of edges that were given with different weights.
uint64_t Weigh(HeldGraph& held, const py::buffer& ends,
               const py::buffer& weights) {
  const ArrayView<NodeIndex> own_ends(ends);
  const ArrayView<double> own_weights(weights);
  if (own_ends.items().size() != 2 * own_weights.items().size()) {
    FailInput("there must be one weight for each edge");
  }
  std::vector<WeightedEdge> edges;
  for (const double weight : own_weights.items()) {
    const auto [a, b] =
        EdgeAt(own_ends.items(), edges.size(), held.loaded.graph.nodes());
    edges.push_back({a, b, weight});
  }
  EdgeWeights made = Require(WeightsFromEdges(held.loaded.graph, edges));
  held.loaded.weights = std::move(made.arcs);
  return made.conflicts;
}

// The graph of the clusters, on the labels 0, 1, ... in the members' order.
HeldGraph Coarse(const HeldGraph& fine, const py::buffer& member_of) {
  const ArrayView<NodeIndex> view(member_of);
  Aggregation clusters = {
      .member_of = {view.items().begin(), view.items().end()}};
  for (NodeIndex node = 0; node < clusters.member_of.size(); ++node) {
    if (clusters.member_of[node] == node) clusters.members.push_back(node);
  }
  return FromMemory(
      {{"GRAPH", "clusters of " + fine.source}, {"--format", "clusters"}}, [&] {
        const Graph coarse = Require(CoarseGraph(fine.loaded.graph, clusters));
        return Graph(Buffer<ArcIndex>::CopyOf(coarse.offsets()),
                     Buffer<NodeIndex>::CopyOf(coarse.targets()),
                     Labels(coarse.nodes()));
      });
}

// Whether the labels are 0 to n - 1.
bool IsNumbered(const HeldGraph& held) {
  const Labels& labels = held.loaded.graph.labels();
  for (NodeIndex node = 0; node < labels.size(); ++node) {
    if (labels.Text(node) != std::to_string(node)) return false;
  }
  return true;
}

py::bytes LabelOf(const HeldGraph& held, NodeIndex node) {
  if (node >= held.loaded.graph.nodes()) FailInput("there is no such node");
  return held.loaded.graph.labels().Text(node);
}

py::list Write(const HeldGraph& held, const std::string& path,
               const std::string& format) {
  std::vector<std::string> warnings;
  Interruptibly([&](const std::atomic<bool>& cancel) {
    cli::Destination destination(path);
    destination.Write([&](OutputFile& file) {
      warnings = Require(WriteGraph(held.loaded.graph, format, file));
      return absl::OkStatus();
    });
    if (!cancel) destination.Commit();
  });
  return TextsOf(warnings);
}

}  // namespace

void BindGraphs(py::module_& module) {
  py::class_<Labels>(module, "Labels", py::module_local())
      .def(py::init<NodeIndex>());
  module.def("rank_labels", RankedTexts);

  using Held = const HeldGraph&;
  py::class_<HeldGraph>(module, "Graph", py::module_local())
      .def_readwrite("load_seconds", &HeldGraph::load_seconds)
      .def("source", [](Held held) { return py::bytes(held.source); })
      .def("nodes", [](Held held) { return held.loaded.graph.nodes(); })
      .def("edges", [](Held held) { return held.loaded.graph.edges(); })
      .def("max_degree",
           [](Held held) { return held.loaded.graph.max_degree(); })
      .def("offsets",
           [](Held held) { return BytesOf(held.loaded.graph.offsets()); })
      .def("targets",
           [](Held held) { return BytesOf(held.loaded.graph.targets()); })
      .def("warnings", [](Held held) { return TextsOf(held.loaded.warnings); })
      .def("is_numbered", IsNumbered)
      .def("label", LabelOf)
      .def("weigh", Weigh)
      .def("draw_weights",
           [](HeldGraph& held, uint64_t least, uint64_t most, uint64_t seed) {
             held.loaded.weights =
                 RandomWeights(held.loaded.graph, least, most, seed);
           })
      .def("coarse", Coarse)
      .def("write", Write);
  module.def("load", Load);
  module.def("from_rows", FromRows);
  module.def("from_edges", FromEdges);
}

}  // namespace lockstep::python
