// The threshold model of Krioukov et al. (2010). Nodes are random points of a
// hyperbolic disc of radius R, and two are joined if they are less than R
// apart. Points near the centre become hubs, and the degrees follow a power
// law.
//
// As von Looz et al. (2016) do, we cut the disc into rings and sort each by
// angle. A point's neighbours in a ring then lie in one short range of it.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/draws.h>
#include <lockstep/engine/graph/families/families.h>

namespace lockstep::families {
namespace {

using std::numbers::pi;

struct Disc {
  double radius;
  double alpha;  // The density of points grows as sinh(alpha * r).

  // The share of the points that lie within r of the centre, and its inverse.
  double ShareWithin(double r) const {
    return std::pow(std::sinh(alpha * r / 2) / std::sinh(alpha * radius / 2),
                    2);
  }
  double RadiusOfShare(double share) const {
    return 2 / alpha *
           std::asinh(std::sqrt(share) * std::sinh(alpha * radius / 2));
  }

  // Points at these distances from the centre are joined if the angle between
  // them is below this.
  double WidestAngle(double a, double b) const {
    if (a + b <= radius) return pi;
    const double squared_sine = (std::cosh(radius) - std::cosh(a - b)) /
                                (2 * std::sinh(a) * std::sinh(b));
    return 2 * std::asin(std::sqrt(std::clamp(squared_sine, 0.0, 1.0)));
  }

  // The chance that two points are joined, summed over thin rings.
  double ChanceOfEdge() const {
    constexpr int kRings = 160;
    std::vector<double> shares;
    shares.reserve(kRings);
    const double width = radius / kRings;
    for (int i = 0; i < kRings; ++i)
      shares.push_back(ShareWithin((i + 1) * width) - ShareWithin(i * width));
    double sum = 0;
    for (int i = 0; i < kRings; ++i) {
      for (int j = 0; j <= i; ++j) {
        sum += (i == j ? 1 : 2) * shares[i] * shares[j] *
               WidestAngle((i + 0.5) * width, (j + 0.5) * width);
      }
    }
    return sum / pi;
  }
};

Disc DiscFor(double chance_of_edge, double alpha) {
  double low = 0;
  double high = 100;
  for (int step = 0; step < 20; ++step) {
    const double middle = (low + high) / 2;
    (Disc{middle, alpha}.ChanceOfEdge() > chance_of_edge ? low : high) = middle;
  }
  return {high, alpha};
}

struct PolarPoint {
  double radius;
  double angle;
  NodeIndex node;

  size_t ring() const { return static_cast<size_t>(radius); }
};

// Joins `own` to its neighbours among those `later` points, of one ring, whose
// angles lie within `widest` of its own.
void JoinInRing(const Disc& disc, const PolarPoint& own,
                std::span<const PolarPoint> later, double widest,
                EdgeAppender& edges) {
  for (const double turn : {-2 * pi, 0.0, 2 * pi}) {
    const double centre = own.angle + turn;
    if (centre + widest < 0 || centre - widest > 2 * pi) continue;
    for (auto other = std::ranges::lower_bound(later, centre - widest, {},
                                               &PolarPoint::angle);
         other != later.end() && other->angle < centre + widest; ++other) {
      if (std::abs(other->angle - centre) <=
          disc.WidestAngle(own.radius, other->radius))
        edges.Add({own.node, other->node});
    }
  }
}

}  // namespace

Graph Hyperbolic(const Spec& spec) {
  const auto nodes = static_cast<NodeIndex>(spec.Whole("n", 2, kMaxNodes));
  // However small the disc is, only about 59% of the pairs are joined.
  const double degree = spec.Real("d", nodes / 2);
  const double gamma = spec.Real("gamma", 20);
  if (gamma <= 2) spec.Fail("gamma must be above 2");
  const uint64_t key = Mix(spec.Seed(), 0);
  spec.RequireRoomToBuild(uint64_t{2} * nodes,
                          static_cast<uint64_t>(nodes * degree / 2));
  const Disc disc = DiscFor(degree / (nodes - 1), (gamma - 1) / 2);

  Buffer<PolarPoint> points(nodes);
  std::vector<size_t> starts(static_cast<size_t>(disc.radius) + 3);
  for (NodeIndex node = 0; node < nodes; ++node) {
    Draws draws(key, node);
    points[node] = {disc.RadiusOfShare(draws.Uniform()),
                    2 * pi * draws.Uniform(), node};
    ++starts[points[node].ring() + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::sort(points.begin(), points.end(),
            [](const PolarPoint& a, const PolarPoint& b) {
              return std::pair(a.ring(), a.angle) <
                     std::pair(b.ring(), b.angle);
            });

  std::vector<EdgeAppender> found(ThreadCount());
  ParallelFor(nodes, 64, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      const PolarPoint& own = points[i];
      for (size_t ring = own.ring(); ring + 1 < starts.size(); ++ring) {
        const size_t first = std::max(i + 1, starts[ring]);
        if (first >= starts[ring + 1]) continue;
        JoinInRing(disc, own, {&points[first], starts[ring + 1] - first},
                   disc.WidestAngle(own.radius, static_cast<double>(ring)),
                   found[ThreadIndex()]);
      }
    }
  });
  EdgeChunks chunks;
  for (EdgeAppender& edges : found) edges.MoveTo(chunks);
  return BuildGraph(std::move(chunks), Labels(nodes)).graph;
}

}  // namespace lockstep::families
