#include <algorithm>
#include <cmath>
#include <map>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/bench/experiment/pictures/graphviz.h>
#include <lockstep/bench/experiment/pictures/layout.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/families/spec.h>

namespace lockstep::experiment {
namespace {

constexpr NodeIndex kMostPlacedNodes = 1 << 21;
constexpr NodeIndex kMostGraphvizNodes = 10'000;
constexpr uint64_t kMostGraphvizEdges = 50'000;

// The last two sides make a slice, and the slices stand in rows.
Placement PlaceLattice(const std::vector<NodeIndex>& sides, NodeIndex nodes) {
  const uint64_t width = sides.back();
  const uint64_t height = sides.size() > 1 ? sides[sides.size() - 2] : 1;
  const uint64_t slices = nodes / (width * height);
  const auto across =
      static_cast<uint64_t>(std::ceil(std::sqrt(static_cast<double>(slices))));
  Placement placement = {.tiles = true};
  for (NodeIndex node = 0; node < nodes; ++node) {
    const uint64_t slice = node / (width * height);
    const uint64_t x = slice % across * (width + 1) + node % width;
    const uint64_t y = slice / across * (height + 1) + node / width % height;
    placement.points.push_back(
        {static_cast<double>(x), static_cast<double>(y)});
  }
  return placement;
}

Placement PlaceGeometric(uint64_t seed, NodeIndex nodes) {
  const double side = std::sqrt(nodes);
  Placement placement;
  for (NodeIndex node = 0; node < nodes; ++node) {
    const Point point = GeometricPoint(seed, node);
    placement.points.push_back({side * point.x, side * point.y});
  }
  return placement;
}

struct Component {
  std::vector<NodeIndex> nodes;
  Point size = {0, 0};
};

// Moves a component's corner to the origin, and gives it an area that suits its
// number of nodes: more, within limits, if its edges would be too short to see.
void Fit(const Graph& graph, Component& component, std::vector<Point>& points) {
  Point low = points[component.nodes.front()];
  Point high = low;
  double length = 0;
  double arcs = 0;
  for (const NodeIndex node : component.nodes) {
    const auto [x, y] = points[node];
    low = {std::min(low.x, x), std::min(low.y, y)};
    high = {std::max(high.x, x), std::max(high.y, y)};
    for (const NodeIndex other : graph.neighbors(node)) {
      length += std::hypot(points[other].x - x, points[other].y - y);
    }
    arcs += graph.degree(node);
  }
  double scale = 0;
  if (length > 0) {
    const double least = 2 * (std::sqrt(component.nodes.size()) - 1) /
                         std::max(high.x - low.x, high.y - low.y);
    scale = std::clamp(1.2 * arcs / length, least, 3 * least);
  }
  for (const NodeIndex node : component.nodes) {
    points[node] = {scale * (points[node].x - low.x),
                    scale * (points[node].y - low.y)};
  }
  component.size = {scale * (high.x - low.x), scale * (high.y - low.y)};
}

// Sets the components in rows, the tallest first, to fill about a square.
void Pack(std::vector<Component>& components, std::vector<Point>& points) {
  constexpr double kGap = 2.2;  // Clearly longer than an edge.
  std::ranges::stable_sort(components, std::greater(),
                           [](const Component& one) { return one.size.y; });
  double area = 0;
  for (const Component& one : components) {
    area += (one.size.x + kGap) * (one.size.y + kGap);
  }
  double width = 1.1 * std::sqrt(area);
  for (const Component& one : components) width = std::max(width, one.size.x);
  Point corner = {0, 0};
  double next_row = 0;
  for (const Component& one : components) {
    if (corner.x + one.size.x > width) corner = {0, next_row};
    for (const NodeIndex node : one.nodes) {
      points[node] = {points[node].x + corner.x, points[node].y + corner.y};
    }
    corner.x += one.size.x + kGap;
    next_row = std::max(next_row, corner.y + one.size.y + kGap);
  }
}

Placement PlaceByComponent(const Graph& graph) {
  Placement placement = {GraphvizPoints(graph)};
  const auto firsts = verify::ComponentNames(graph);
  std::map<NodeIndex, size_t> places;
  std::vector<Component> components;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const auto [place, fresh] = places.emplace(firsts[node], components.size());
    if (fresh) components.emplace_back();
    components[place->second].nodes.push_back(node);
  }
  for (Component& one : components) Fit(graph, one, placement.points);
  Pack(components, placement.points);
  return placement;
}

}  // namespace

Placement Place(const std::string& source, const LoadedGraph& loaded) {
  const Graph& graph = loaded.graph;
  for (const GeneratorInfo& generator : Generators()) {
    if (loaded.format != "generator" || graph.nodes() > kMostPlacedNodes ||
        source.substr(0, source.find(':')) != generator.name) {
      continue;
    }
    const Spec spec(source, generator);
    if (generator.name == "grid" || generator.name == "torus") {
      return PlaceLattice(spec.Sides(), graph.nodes());
    }
    if (generator.name == "geometric") {
      return PlaceGeometric(spec.Seed(), graph.nodes());
    }
  }
  if (graph.nodes() > kMostGraphvizNodes ||
      graph.edges() > kMostGraphvizEdges) {
    FailLimit(
        "draw",
        absl::StrCat(
            Spell("draw"), " takes grids, tori and geometric graphs of up to ",
            kMostPlacedNodes, " nodes, and other graphs of up to ",
            kMostGraphvizNodes, " nodes and ", kMostGraphvizEdges, " edges"));
  }
  return PlaceByComponent(graph);
}

}  // namespace lockstep::experiment
