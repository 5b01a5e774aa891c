#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/clusters.h>
#include <lockstep/algorithms/verify/distances.h>

namespace lockstep {
namespace {

class ClusterChecker {
 public:
  explicit ClusterChecker(const Evidence& evidence)
      : evidence_(evidence),
        graph_(evidence.graph),
        colors_(evidence.output.columns.at(0).values),
        centres_(evidence.output.columns.at(1).values) {}

  Verdict Check(const SteinerTrees& trees) {
    std::vector<std::vector<NodeIndex>> members(trees.size());
    uint64_t colors = 0;
    for (NodeIndex node = 0; node < graph_.nodes(); ++node) {
      const bool clustered =
          colors_[node] < trees.size() && centres_[node] != kNoNode;
      if (clustered != evidence_.input.subset.Contains(node)) {
        Fail(node, clustered ? "is in a cluster, but not in the subset"
                             : "is in no cluster");
      }
      if (!clustered) continue;
      members[colors_[node]].push_back(node);
      colors = std::max<uint64_t>(colors, colors_[node] + 1);
      if (colors > Bound("colors")) Fail(node, "has a colour beyond the bound");
    }
    for (size_t color = 0; color < trees.size(); ++color) {
      CheckSeparation(members[color]);
      CheckTrees(members[color], trees[color]);
    }
    return {{{"separation", separation_ ? Value(*separation_) : Value()},
             {"radius", radius_},
             {"colors", colors},
             {"congestion", congestion_},
             {"clusters", clusters_}},
            failure_};
  }

 private:
  uint64_t Bound(std::string_view name) const {
    return std::get<uint64_t>(FindFigure(evidence_.guarantee, name));
  }
  void Fail(NodeIndex node, const std::string& what) {
    if (failure_.empty())
      failure_ = "node " + verify::Name(graph_, node) + " " + what;
  }

  // The way between the two closest clusters passes from the region of one to
  // that of another over some edge.
  void CheckSeparation(const std::vector<NodeIndex>& members) {
    const auto nearest = verify::NearestSources(graph_, members);
    for (NodeIndex node = 0; node < graph_.nodes(); ++node) {
      const verify::Nearest here = nearest[node];
      if (here.source == kNoNode) continue;
      for (const NodeIndex neighbor : graph_.neighbors(node)) {
        const verify::Nearest there = nearest[neighbor];
        const uint64_t distance = uint64_t{here.distance} + 1 + there.distance;
        if ((separation_ && distance >= *separation_) ||
            centres_[here.source] == centres_[there.source])
          continue;
        separation_ = distance;
        if (distance >= Bound("separation")) continue;
        Fail(here.source, absl::StrCat("is at distance ", distance, " from ",
                                       verify::Name(graph_, there.source),
                                       ", in another cluster of its colour"));
      }
    }
  }

  // Walks from each member to its centre, and no link twice.
  void CheckTrees(const std::vector<NodeIndex>& members,
                  std::span<const SteinerLink> links) {
    constexpr uint64_t kUnknown = ~uint64_t{0};
    std::vector<uint64_t> depths(links.size(), kUnknown);
    std::vector<std::pair<NodeIndex, NodeIndex>> edges;
    std::vector<size_t> path;
    for (const NodeIndex member : members) {
      const NodeId cluster = evidence_.id(centres_[member]);
      for (NodeIndex node = member;;) {
        auto link = std::partition_point(
            links.begin(), links.end(),
            [&](const SteinerLink& l) { return l.node < node; });
        while (link != links.end() && link->node == node &&
               link->cluster != cluster)
          ++link;
        if (link == links.end() || link->node != node ||
            path.size() > links.size() ||
            (node != centres_[member] && link->parent >= graph_.degree(node))) {
          return Fail(member,
                      "has no path to its centre in its cluster's tree");
        }
        path.push_back(link - links.begin());
        if (depths[path.back()] != kUnknown) break;
        if (node == centres_[member]) {
          depths[path.back()] = 0;
          ++clusters_;
          break;
        }
        const NodeIndex parent = graph_.neighbors(node)[link->parent];
        edges.emplace_back(std::min(node, parent), std::max(node, parent));
        node = parent;
      }
      for (uint64_t depth = depths[path.back()]; !path.empty();
           path.pop_back(), ++depth) {
        depths[path.back()] = depth;
        if (depth > radius_ && (radius_ = depth) > Bound("radius"))
          Fail(member, "is too far from its centre");
      }
    }
    std::sort(edges.begin(), edges.end());
    for (size_t first = 0, end = 0; first < edges.size(); first = end) {
      while (end < edges.size() && edges[end] == edges[first]) ++end;
      if (end - first > congestion_ &&
          (congestion_ = end - first) > Bound("congestion")) {
        Fail(edges[first].first, absl::StrCat("has an edge in ", congestion_,
                                              " trees of one colour"));
      }
    }
  }

  const Evidence& evidence_;
  const Graph& graph_;
  std::span<const uint32_t> colors_;
  std::span<const NodeIndex> centres_;
  std::optional<uint64_t> separation_;
  uint64_t radius_ = 0;
  uint64_t congestion_ = 0;
  uint64_t clusters_ = 0;
  std::string failure_;
};

}  // namespace

Figures ClusterGuarantee(uint64_t nodes, uint64_t k, bool guesses_first) {
  const double n = std::max(static_cast<double>(nodes), 1.0);
  double phases = 1;
  while (std::exp2(phases) <= 2 * n * (phases + 1)) ++phases;
  const double list_length = 2 + std::ceil(std::log2(phases + 1));
  return {{"separation", k + 1},
          {"radius", (4 * k + 1) * static_cast<uint64_t>(phases) + 2 * k},
          {"colors",
           static_cast<uint64_t>(1 + std::ceil(6 * list_length * std::log(n))) +
               (guesses_first ? CeilLog2(nodes) : 0)},
          {"congestion", uint64_t{1}}};
}

Verdict VerifyClusters(const Evidence& evidence) {
  const auto* trees = std::any_cast<std::shared_ptr<SteinerTrees>>(
      &evidence.output.certificate);
  if (trees == nullptr) return {.failure = "the output has no Steiner trees"};
  return ClusterChecker(evidence).Check(**trees);
}

}  // namespace lockstep
