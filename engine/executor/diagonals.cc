#include <algorithm>
#include <atomic>
#include <cstring>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/executor/diagonals.h>
#include <lockstep/engine/model/tuning.h>

namespace lockstep::internal {
namespace {

// Those of a sample of the rows, and their opposites. Empty if they are too
// many.
std::vector<int64_t> SampledDistances(const Graph& graph) {
  std::vector<int64_t> distances;
  for (uint64_t i = 0; i < kDiagonalSamples; ++i) {
    // The first is node 0, which in a torus has all the arcs that wrap round.
    const auto node = static_cast<NodeIndex>(Mix(i) % graph.nodes());
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      const int64_t distance = int64_t{neighbor} - node;
      if (std::ranges::find(distances, distance) != distances.end()) continue;
      distances.insert(distances.end(), {distance, -distance});
      if (distances.size() > kMostDiagonals) return {};
    }
  }
  std::ranges::sort(distances);
  return distances;
}

}  // namespace

std::optional<Diagonals> Diagonals::Of(const Graph& graph) {
  if (graph.arcs() == 0 || graph.max_degree() > kMostDiagonals)
    return std::nullopt;
  Diagonals found;
  found.distances_ = SampledDistances(graph);
  if (found.count() == 0 ||
      found.count() * graph.nodes() > kDiagonalPlacesPerArc * graph.arcs()) {
    return std::nullopt;
  }
  found.blocks_ = CeilDiv(graph.nodes(), 64);
  found.arcs_ = Buffer<uint64_t>(found.blocks_ * found.count());
  std::atomic<bool> fits = true;
  ParallelFor(found.blocks_, 64, [&](size_t begin, size_t end) {
    for (size_t block = begin; block < end && fits; ++block) {
      if (!found.FillBlock(graph, block)) fits = false;
    }
  });
  if (!fits) return std::nullopt;
  return found;
}

bool Diagonals::FillBlock(const Graph& graph, size_t block) {
  uint64_t* words = &arcs_[block * count()];
  const auto first = static_cast<NodeIndex>(64 * block);
  const NodeIndex size = std::min<NodeIndex>(64, graph.nodes() - first);
  const ArcIndex* offsets = graph.offsets().data() + first;
  const NodeIndex* rows = graph.targets().data() + offsets[0];

  // Mostly, each row of a block is the one before plus one. The compiler
  // vectorises the test of that, and then only the first row needs a look.
  const ArcIndex degree = offsets[1] - offsets[0];
  uint64_t uneven = 0;
  for (size_t i = 0; i < size; ++i)
    uneven |= (offsets[i + 1] - offsets[i]) ^ degree;
  NodeIndex differs = uneven != 0 ? 1 : 0;
  if (differs == 0) {
    for (size_t arc = degree; arc < size * degree; ++arc) {
      differs |= (rows[arc] - rows[arc - degree]) ^ 1;
    }
  }
  for (NodeIndex i = 0; i < (differs != 0 ? size : 1); ++i) {
    size_t diagonal = 0;
    for (const NodeIndex neighbor : graph.neighbors(first + i)) {
      const int64_t distance = int64_t{neighbor} - (first + i);
      while (diagonal < count() && distances_[diagonal] != distance) ++diagonal;
      if (diagonal == count()) return false;
      words[diagonal++] |= differs != 0 ? uint64_t{1} << i : LowBits(size);
    }
  }
  return true;
}

}  // namespace lockstep::internal
