// Graphs from a caller's arrays, which are checked.
#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/build.h>
#include <lockstep/engine/graph/edge_chunks.h>

namespace lockstep {
namespace {

void RequireNodeCount(uint64_t nodes) {
  if (nodes > kMaxNodes) {
    FailInput(absl::StrCat("a graph has at most ", kMaxNodes, " nodes"));
  }
}

void CheckOffsets(internal::Integers offsets, size_t targets) {
  if (offsets.size == 0 || offsets.at(0) != 0) {
    FailInput("the offsets must start with 0");
  }
  RequireNodeCount(offsets.size - 1);
  for (size_t i = 1; i < offsets.size; ++i) {
    if (offsets.at(i) >= offsets.at(i - 1)) continue;
    FailInput(absl::StrCat("offset ", i, " is below the one before it"));
  }
  const int64_t last = offsets.at(offsets.size - 1);
  if (static_cast<uint64_t>(last) != targets) {
    FailInput(absl::StrCat("the last offset is ", last, ", but there are ",
                           targets, " targets"));
  }
}

}  // namespace

absl::StatusOr<Graph> GraphFromEdges(NodeIndex nodes,
                                     std::span<const Edge> edges) {
  return Guarded([&]() -> absl::StatusOr<Graph> {
    RequireNodeCount(nodes);
    for (const Edge& edge : edges) {
      if (std::max(edge.a, edge.b) < nodes) continue;
      FailInput(absl::StrCat("edge ", &edge - edges.data(), " joins ", edge.a,
                             " and ", edge.b, ", but the graph has ", nodes,
                             " nodes, numbered from 0"));
    }
    const auto edge_at = [edges](uint64_t i) { return edges[i]; };
    return BuildGraph(TabulateEdges(edges.size(), edge_at), Labels(nodes))
        .graph;
  });
}

absl::StatusOr<Graph> internal::GraphFromRows(Integers offsets,
                                              Integers targets) {
  return Guarded([&]() -> absl::StatusOr<Graph> {
    if (auto graph = GraphFromTidyRows(offsets, targets)) {
      return *std::move(graph);
    }
    CheckOffsets(offsets, targets.size);
    const auto nodes = static_cast<NodeIndex>(offsets.size - 1);
    EdgeAppender edges;
    size_t arc = 0;
    for (NodeIndex node = 0; node < nodes; ++node) {
      for (const size_t end = offsets.at(node + 1); arc < end; ++arc) {
        const int64_t target = targets.at(arc);
        if (target < 0 || target >= nodes) {
          FailInput(absl::StrCat("target ", arc, " is ", target,
                                 ", but the graph has ", nodes,
                                 " nodes, numbered from 0"));
        }
        edges.Add({node, static_cast<NodeIndex>(target)});
      }
    }
    EdgeChunks chunks;
    edges.MoveTo(chunks);
    return BuildGraph(std::move(chunks), Labels(nodes)).graph;
  });
}

}  // namespace lockstep
