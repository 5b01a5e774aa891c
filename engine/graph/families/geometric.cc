#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/families.h>
#include <lockstep/engine/graph/families/geometric.h>

namespace lockstep {
namespace {

// Coordinates are integers, so that no distance depends on rounding.
constexpr uint32_t kCoordinateBits = 31;
constexpr double kUnit = uint64_t{1} << kCoordinateBits;

struct Site {
  uint32_t x;
  uint32_t y;
  NodeIndex node;
};

Site SiteOf(uint64_t seed, NodeIndex node) {
  const uint64_t bits = Mix(seed, node);
  return {static_cast<uint32_t>(bits >> (64 - kCoordinateBits)),
          static_cast<uint32_t>(bits & LowBits(kCoordinateBits)), node};
}

uint64_t SquaredDistance(Site a, Site b) {
  const int64_t x = int64_t{a.x} - b.x;
  const int64_t y = int64_t{a.y} - b.y;
  return x * x + y * y;
}

// The chance that two uniform points of the unit square are closer than r.
double ChanceWithin(double r) {
  const double s = r * r;
  if (r <= 1) return s * (std::numbers::pi - 8 * r / 3 + s / 2);
  return 1.0 / 3 + s * (std::numbers::pi - 2 - s / 2 - 4 * std::acos(1 / r)) +
         4 * (2 * s + 1) * std::sqrt(s - 1) / 3;
}

// Sites are sorted into square cells at least a radius wide, so that a site's
// neighbours lie in the cells around its own.
EdgeChunks ClosePairs(NodeIndex nodes, double radius, uint64_t seed) {
  const double width = std::max(radius * 1.001, 1 / std::sqrt(nodes));
  const auto side = static_cast<uint64_t>(std::max(1.0, 1 / width));
  const auto cell_of = [side](Site site) {
    return (site.y * side >> kCoordinateBits) * side +
           (site.x * side >> kCoordinateBits);
  };
  // One more row of cells stays empty.
  Buffer<NodeIndex> starts(side * (side + 1) + 1);
  for (NodeIndex v = 0; v < nodes; ++v) ++starts[cell_of(SiteOf(seed, v))];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<Site> sites(nodes);
  for (NodeIndex v = 0; v < nodes; ++v) {
    const Site site = SiteOf(seed, v);
    sites[--starts[cell_of(site)]] = site;
  }

  const auto reach = static_cast<uint64_t>(radius * radius * kUnit * kUnit);
  std::vector<EdgeAppender> found(ThreadCount());
  ParallelFor(nodes, 1024, [&](size_t begin, size_t end) {
    EdgeAppender& edges = found[ThreadIndex()];
    for (size_t i = begin; i < end; ++i) {
      const Site site = sites[i];
      const auto join = [&](size_t from, size_t to) {
        for (size_t j = from; j < to; ++j) {
          if (SquaredDistance(site, sites[j]) >= reach) continue;
          edges.Add({site.node, sites[j].node});
        }
      };
      const uint64_t cell = cell_of(site);
      const uint64_t left = cell % side > 0 ? cell - 1 : cell;
      const uint64_t right = cell % side + 1 < side ? cell + 1 : cell;
      join(i + 1, starts[right + 1]);
      join(starts[left + side], starts[right + side + 1]);
    }
  });
  EdgeChunks chunks;
  for (EdgeAppender& edges : found) edges.MoveTo(chunks);
  return chunks;
}

}  // namespace

Point GeometricPoint(uint64_t seed, NodeIndex node) {
  const Site site = SiteOf(seed, node);
  return {site.x / kUnit, site.y / kUnit};
}

double GeometricRadius(NodeIndex nodes, double degree) {
  double low = 0;
  double high = std::numbers::sqrt2;
  if (degree + 1 >= nodes) return high;
  for (int step = 0; step < 64; ++step) {
    const double middle = (low + high) / 2;
    (ChanceWithin(middle) * (nodes - 1) < degree ? low : high) = middle;
  }
  return low;
}

Graph families::Geometric(const Spec& spec) {
  const auto nodes = static_cast<NodeIndex>(spec.Whole("n", 1, kMaxNodes));
  const double degree = spec.Real("d", nodes - 1);
  const uint64_t seed = spec.Seed();
  spec.RequireRoomToBuild(nodes, static_cast<uint64_t>(nodes * degree / 2));
  return BuildGraph(ClosePairs(nodes, GeometricRadius(nodes, degree), seed),
                    Labels(nodes))
      .graph;
}

}  // namespace lockstep
