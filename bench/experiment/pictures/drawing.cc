#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/bench/experiment/pictures/drawing.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

// The last is for nodes that nothing dominates.
constexpr std::array kPalette = {"#8ec1ea", "#f9b872", "#9ad99a", "#f29c9c",
                                 "#c3a8e6", "#f5e07e", "#84d6cf", "#d4b196",
                                 "#f3b0dc", "#bccb72", "#e4e6ea"};
constexpr uint8_t kGrey = kPalette.size() - 1;
// Beyond these, the picture has no labels on hovering, and no edges.
constexpr NodeIndex kMostLabelledNodes = 20'000;
constexpr uint64_t kMostDrawnEdges = 200'000;
// XML parsers refuse a very long attribute.
constexpr size_t kLongestPath = 1 << 16;

using Colors = std::vector<uint8_t>;

std::string XmlText(const std::string& text) {
  return absl::StrReplaceAll(Printable(text), {{"&", "&amp;"},
                                               {"<", "&lt;"},
                                               {">", "&gt;"},
                                               {"\xef\xbf\xbe", "\\uFFFE"},
                                               {"\xef\xbf\xbf", "\\uFFFF"}});
}

// Regions that touch get different colours while the palette lasts.
Colors RegionColors(const Graph& graph, std::span<const NodeIndex> members) {
  const auto nearest = verify::NearestSources(graph, members);
  std::vector<std::pair<NodeIndex, NodeIndex>> borders;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (nearest[neighbor].source >= nearest[node].source) continue;
      borders.emplace_back(nearest[node].source, nearest[neighbor].source);
    }
  }
  std::sort(borders.begin(), borders.end());

  Colors colors(graph.nodes(), kGrey);
  auto border = borders.begin();
  for (const NodeIndex member : members) {
    uint64_t taken = 0;
    for (; border != borders.end() && border->first == member; ++border) {
      taken |= uint64_t{1} << colors[border->second];
    }
    uint64_t color = Mix(member) % kGrey;
    for (int tries = 0; tries < kGrey && (taken >> color & 1) != 0; ++tries) {
      color = (color + 1) % kGrey;
    }
    colors[member] = static_cast<uint8_t>(color);
  }
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const NodeIndex source = nearest[node].source;
    if (source != kNoNode) colors[node] = colors[source];
  }
  return colors;
}

Colors ValueColors(NodeIndex nodes, const Output& output) {
  Colors colors(nodes, kGrey);
  for (NodeIndex node = 0; node < nodes && !output.columns.empty(); ++node) {
    const Column& column = output.columns.front();
    if (column.Has(node))
      colors[node] = static_cast<uint8_t>(column.Key(node) % kGrey);
  }
  return colors;
}

// Many strokes of one style, in few elements.
class Strokes {
 public:
  Strokes(OutputFile& file, const std::string& style) : file_(file) {
    file_.Write("<g " + style + ">\n");
  }
  ~Strokes() {
    Flush();
    file_.Write("</g>\n");
  }

  void Add(Point from, Point to) {
    absl::StrAppend(&path_, "M", Round(from.x), " ", Round(from.y), "l",
                    Round(to.x - from.x), " ", Round(to.y - from.y));
    if (path_.size() > kLongestPath) Flush();
  }

 private:
  static double Round(double x) { return std::round(100 * x) / 100; }
  void Flush() {
    if (!path_.empty()) file_.Write("<path d=\"" + path_ + "\"/>\n");
    path_.clear();
  }

  OutputFile& file_;
  std::string path_;
};

void DrawEdges(const Graph& graph, const std::vector<Point>& points,
               OutputFile& file) {
  Strokes edges(file, R"(stroke="#b4bac4" stroke-width=".05")");
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) edges.Add(points[neighbor], points[node]);
    }
  }
}

void DrawNodes(const Placement& placement, const Colors& colors,
               OutputFile& file) {
  const double half = placement.tiles ? 0.5 : 0;
  const char* shape = placement.tiles
                          ? R"(shape-rendering="crispEdges")"
                          : R"(stroke-width=".7" stroke-linecap="round")";
  for (size_t color = 0; color < kPalette.size(); ++color) {
    Strokes nodes(file,
                  absl::StrCat("stroke=\"", kPalette[color], "\" ", shape));
    for (size_t node = 0; node < colors.size(); ++node) {
      const auto [x, y] = placement.points[node];
      if (colors[node] == color) nodes.Add({x - half, y}, {x + half, y});
    }
  }
}

void DrawMembers(const Graph& graph, const std::vector<Point>& points,
                 std::span<const NodeIndex> members, OutputFile& file) {
  if (graph.nodes() > kMostLabelledNodes) {
    Strokes dots(
        file, R"(stroke="#1d2430" stroke-width=".5" stroke-linecap="round")");
    for (const NodeIndex node : members) dots.Add(points[node], points[node]);
    return;
  }
  file.Write("<g fill=\"#1d2430\">\n");
  for (const NodeIndex node : members) {
    file.Write(absl::StrFormat(
        "<circle cx=\"%.5g\" cy=\"%.5g\" "
        "r=\".25\"><title>%s</title></circle>\n",
        points[node].x, points[node].y, XmlText(graph.labels().Text(node))));
  }
  file.Write("</g>\n");
}

}  // namespace

void Draw(const Graph& graph, const Placement& placement, const Output& output,
          const std::optional<NodeSet>& subset, const std::string& title,
          OutputFile& file) {
  const auto members =
      output.set ? output.set->Members() : std::vector<NodeIndex>();
  Colors colors = output.set ? RegionColors(graph, members)
                             : ValueColors(graph.nodes(), output);
  Point size = {2, 2};
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (output.set && subset && !subset->Contains(node)) colors[node] = kGrey;
    size = {std::max(size.x, placement.points[node].x + 2),
            std::max(size.y, placement.points[node].y + 2)};
  }
  const double pixels = std::min(60.0, 900 / std::max(size.x, size.y));
  file.Write(absl::StrFormat(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" "
      "height=\"%.0f\" viewBox=\"-1 -1 %g %g\">\n<title>%s</title>\n",
      std::ceil(pixels * size.x), std::ceil(pixels * size.y), size.x, size.y,
      XmlText(title)));
  if (!placement.tiles && graph.edges() <= kMostDrawnEdges) {
    DrawEdges(graph, placement.points, file);
  }
  DrawNodes(placement, colors, file);
  if (output.edges) {
    Strokes chosen(
        file, R"(stroke="#1d2430" stroke-width=".2" stroke-linecap="round")");
    for (const auto& [a, b] : output.edges->pairs)
      chosen.Add(placement.points[a], placement.points[b]);
  }
  DrawMembers(graph, placement.points, members, file);
  file.Write("</svg>\n");
}

}  // namespace lockstep::experiment
