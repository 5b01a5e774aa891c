// Edges are sorted once, into the upper half of each row. A stable transpose
// then yields the lower halves already in order.
#include <algorithm>
#include <utility>
#include <vector>

#include <lockstep/engine/graph/buckets.h>
#include <lockstep/engine/graph/build.h>
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/upper_rows.h>

namespace lockstep {
namespace {

uint64_t CountEdges(const EdgeChunks& chunks) {
  uint64_t edges = 0;
  for (const EdgeChunk& chunk : chunks) edges += chunk.size;
  return edges;
}

// Puts the smaller end of each edge first, and drops loops.
void Orient(EdgeChunks& chunks) {
  ParallelFor(chunks.size(), 1, [&](size_t begin, size_t end) {
    for (size_t c = begin; c < end; ++c) {
      const Segment edges = chunks[c].edges();
      size_t kept = 0;
      for (const Edge edge : edges) {
        const NodeIndex low = std::min(edge.a, edge.b);
        edges[kept] = {low, edge.a ^ edge.b ^ low};
        kept += edge.a != edge.b ? 1 : 0;
      }
      chunks[c].size = kept;
    }
  });
}

// Writes the rows of one bucket, the first of them at `position`. `lower` holds
// their smaller neighbours in increasing order.
void WriteRows(RowRange rows, std::span<const Segment> lower,
               const UpperRows& upper, ArcIndex position, ArcIndex* offsets,
               NodeIndex* targets) {
  std::fill(offsets + rows.first, offsets + rows.end, 0);
  for (const Segment segment : lower) {
    for (const Edge edge : segment) ++offsets[edge.a];
  }
  for (NodeIndex row = rows.first; row < rows.end; ++row) {
    position += offsets[row];
    offsets[row] = position;
    std::copy(upper[row].begin(), upper[row].end(), targets + position);
    position += upper.sizes[row];
  }
  // Filling backwards leaves each offset at the start of its row.
  for (size_t s = lower.size(); s-- > 0;) {
    for (size_t i = lower[s].size(); i-- > 0;) {
      const Edge edge = lower[s][i];
      targets[--offsets[edge.a]] = edge.b;
    }
  }
}

Graph Symmetrize(const UpperRows& upper, Labels labels) {
  const NodeIndex nodes = labels.size();
  // Until a row is written, its offset counts the upper halves before it.
  Buffer<ArcIndex> offsets(size_t{nodes} + 1);
  std::vector<NodeIndex> cuts = {0};
  for (NodeIndex node = 0; node < nodes; ++node) {
    offsets[node + 1] = offsets[node] + upper.sizes[node];
    if (offsets[node + 1] - offsets[cuts.back()] > kChunkEdges) {
      cuts.push_back(node);
    }
  }
  cuts.push_back(nodes);
  const uint64_t edges = offsets[nodes];

  Buffer<Edge> reversed(edges);
  Buckets buckets({0, nodes}, edges, cuts.size() - 1);
  ParallelFor(cuts.size() - 1, 1, [&](size_t begin, size_t end) {
    for (size_t part = begin; part < end; ++part) {
      const RowRange rows = {cuts[part], cuts[part + 1]};
      Edge* out = reversed.data() + offsets[rows.first];
      buckets.Fill(part, out, [&upper, rows](auto visit) {
        for (NodeIndex row = rows.first; row < rows.end; ++row) {
          for (const NodeIndex target : upper[row]) visit(Edge{target, row});
        }
      });
    }
  });

  Buffer<NodeIndex> targets(2 * edges);
  const size_t grain = edges > kChunkEdges ? 1 : buckets.count();
  ParallelFor(buckets.count(), grain, [&](size_t begin, size_t end) {
    for (size_t b = begin; b < end; ++b) {
      const RowRange rows = buckets.Rows(b);
      WriteRows(rows, buckets.Segments(b), upper,
                offsets[rows.first] + buckets.EdgesBefore(b), offsets.data(),
                targets.data());
    }
  });
  offsets[nodes] = 2 * edges;
  return {std::move(offsets), std::move(targets), std::move(labels)};
}

}  // namespace

BuiltGraph BuildGraph(EdgeChunks chunks, Labels labels) {
  if (labels.size() == 0) return {};
  const uint64_t given = CountEdges(chunks);
  Orient(chunks);
  const uint64_t proper = CountEdges(chunks);
  const UpperRows upper = SortIntoUpperRows(std::move(chunks), labels.size());
  Graph graph = Symmetrize(upper, std::move(labels));
  const uint64_t repeats = proper - graph.edges();
  return {std::move(graph), given - proper, repeats};
}

}  // namespace lockstep
