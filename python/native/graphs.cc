#include "graphs.h"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include <lockstep/algorithms/library/aggregates.h>
#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/label_ranks.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/io/write.h>

namespace lockstep::python {
namespace {

using experiment::HeldGraph;

// A lockstep._sources.Origin: what records call the graph and its format, and
// the options `threads` and `max_memory`.
using Origin = std::tuple<std::string, std::string, py::dict>;

experiment::Request GraphRequest(const py::dict& options) {
  return experiment::RequestOf(nullptr, GivenOf(options),
                               experiment::kForGraph | experiment::kForRun);
}

HeldGraph LoadFile(const std::string& source, const py::dict& options) {
  experiment::Request request = GraphRequest(options);
  request.source = source;
  HeldGraph held;
  Interruptibly(
      [&](const std::atomic<bool>& /*cancel*/) { held = Load(request); });
  return held;
}

// This keeps the GIL, so that no Python code changes an array between its check
// and its copy.
HeldGraph FromMemory(const Origin& origin, absl::FunctionRef<Graph()> build) {
  const auto& [source, format, limits] = origin;
  HeldGraph held = {source, {.format = format}};
  WithinLimits(GraphRequest(limits), [&] { held.loaded.graph = build(); });
  return held;
}

template <class Index>
HeldGraph FromRowsOf(const Origin& origin, const py::buffer& offsets,
                     const py::buffer& targets) {
  const ArrayView<Index> own_offsets(offsets);
  const ArrayView<Index> own_targets(targets);
  return FromMemory(origin, [&] {
    return Require(GraphFromCsr(own_offsets.items(), own_targets.items()));
  });
}

HeldGraph FromRows(const Origin& origin, const py::buffer& offsets,
                   const py::buffer& targets) {
  return targets.request().itemsize == sizeof(int32_t)
             ? FromRowsOf<int32_t>(origin, offsets, targets)
             : FromRowsOf<int64_t>(origin, offsets, targets);
}

// An edge is two items of `ends`.
Edge EdgeAt(std::span<const NodeIndex> ends, size_t i, NodeIndex nodes) {
  const Edge edge = {ends[2 * i], ends[2 * i + 1]};
  if (std::max(edge.a, edge.b) >= nodes) FailInput("an edge ends at no node");
  return edge;
}

HeldGraph FromEdges(const Origin& origin, const Labels& labels,
                    const py::buffer& ends) {
  const ArrayView<NodeIndex> view(ends);
  return FromMemory(origin, [&] {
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
// If the graph has weights, it has their sums.
HeldGraph Coarse(const HeldGraph& fine, const py::buffer& member_of) {
  const ArrayView<NodeIndex> view(member_of);
  Aggregation clusters = {
      .member_of = {view.items().begin(), view.items().end()}};
  for (NodeIndex node = 0; node < clusters.member_of.size(); ++node) {
    if (clusters.member_of[node] == node) clusters.members.push_back(node);
  }
  const LoadedGraph& loaded = fine.loaded;
  std::optional<Buffer<double>> sums;
  HeldGraph held =
      FromMemory({"clusters of " + fine.source, "clusters", py::dict()}, [&] {
        WeightedClusters coarse;
        if (loaded.weights) {
          coarse = Require(
              WeightedCoarseGraph(loaded.graph, clusters, *loaded.weights));
          sums = std::move(coarse.weights);
        } else {
          coarse.graph = Require(CoarseGraph(loaded.graph, clusters));
        }
        return Graph(Buffer<ArcIndex>::CopyOf(coarse.graph.offsets()),
                     Buffer<NodeIndex>::CopyOf(coarse.graph.targets()),
                     Labels(coarse.graph.nodes()));
      });
  held.loaded.weights = std::move(sums);
  return held;
}

std::optional<py::bytearray> WeightBytes(const HeldGraph& held) {
  if (!held.loaded.weights) return std::nullopt;
  return BytesOf(*held.loaded.weights);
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

// What pickle keeps of a graph. Numbered labels are left out.
py::tuple StateOf(const HeldGraph& held) {
  const LoadedGraph& loaded = held.loaded;
  py::list labels;
  if (!IsNumbered(held)) {
    for (NodeIndex node = 0; node < loaded.graph.nodes(); ++node)
      labels.append(LabelOf(held, node));
  }
  py::list texts;
  for (const std::string& text : {held.source, loaded.format, loaded.columns,
                                  loaded.labels, loaded.weights_from})
    texts.append(py::bytes(text));
  return py::make_tuple(BytesOf(loaded.graph.offsets()),
                        BytesOf(loaded.graph.targets()), labels,
                        WeightBytes(held), texts, loaded.bipartite,
                        TextsOf(loaded.warnings), held.load_seconds);
}

template <class T>
Buffer<T> ItemsOf(py::handle bytes) {
  const auto text = bytes.cast<std::string_view>();
  Buffer<T> items(text.size() / sizeof(T));
  std::copy_n(text.data(), items.size() * sizeof(T),
              reinterpret_cast<char*>(items.data()));
  return items;
}

HeldGraph FromState(const py::tuple& state) {
  const auto texts = state[4].cast<std::array<std::string, 5>>();
  HeldGraph held = {texts[0],
                    {.format = texts[1],
                     .warnings = state[6].cast<std::vector<std::string>>(),
                     .columns = texts[2],
                     .labels = texts[3],
                     .bipartite = state[5].cast<bool>(),
                     .weights_from = texts[4]},
                    state[7].cast<double>()};
  // This checks the rows, so that damaged bytes cannot crash a later run.
  const Graph rows = Require(
      GraphFromCsr(ItemsOf<ArcIndex>(state[0]), ItemsOf<NodeIndex>(state[1])));
  const auto names = state[2].cast<std::vector<std::string>>();
  if (!state[3].is_none()) held.loaded.weights = ItemsOf<double>(state[3]);
  if (!names.empty() && names.size() != rows.nodes())
    FailInput("the pickled graph is damaged");
  held.loaded.graph =
      Graph(Buffer<ArcIndex>::CopyOf(rows.offsets()),
            Buffer<NodeIndex>::CopyOf(rows.targets()),
            names.empty() ? Labels(rows.nodes()) : RankedTexts(names).first);
  return held;
}

py::list Write(const HeldGraph& held, const std::string& path,
               const std::string& format) {
  std::vector<std::string> warnings;
  Interruptibly([&](const std::atomic<bool>& cancel) {
    experiment::Destination destination(path);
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
      .def(py::pickle(&StateOf, &FromState))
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
      .def("weights", WeightBytes)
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
  module.def("load", LoadFile);
  module.def("from_rows", FromRows);
  module.def("from_edges", FromEdges);
}

}  // namespace lockstep::python
