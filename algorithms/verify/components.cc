#include <algorithm>
#include <string>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/components.h>
#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/faults.h>

namespace lockstep {
namespace {

using verify::Name;

std::string NameOrNone(const Graph& graph, NodeIndex node) {
  return node == kNoNode ? "no node" : Name(graph, node);
}

// For each component, by its first node: its member with the smallest ID.
std::vector<NodeIndex> SmallestMembers(const Evidence& evidence,
                                       std::span<const NodeIndex> components) {
  std::vector<NodeIndex> smallest(components.size(), kNoNode);
  for (const NodeIndex member : evidence.input.subset.Members()) {
    NodeIndex& best = smallest[components[member]];
    if (best == kNoNode || evidence.id(member) < evidence.id(best)) {
      best = member;
    }
  }
  return smallest;
}

// The roots that the output claims, if they are one member per component.
std::vector<NodeIndex> ElectedRoots(const Evidence& evidence,
                                    verify::Faults& faults) {
  const auto& parents = evidence.output.columns[0].values;
  const auto components = verify::ComponentNames(evidence.graph);
  const auto members = evidence.input.subset.Members();
  std::vector<NodeIndex> roots;
  NodeSet rooted(evidence.graph.nodes());
  for (const NodeIndex member : members) {
    if (parents[member] != member || rooted.Contains(components[member]))
      continue;
    rooted.Insert(components[member]);
    roots.push_back(member);
  }
  for (const NodeIndex member : members) {
    if (!rooted.Contains(components[member])) {
      faults.Add(member, "has no root from the subset in its component");
    }
  }
  return roots;
}

}  // namespace

Verdict VerifySmallestIds(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  const auto& claimed = evidence.output.columns.at(0).values;
  const auto components = verify::ComponentNames(graph);
  const auto smallest = SmallestMembers(evidence, components);
  verify::Faults faults(graph);
  uint64_t count = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (components[node] == node) ++count;
    const NodeIndex expected = smallest[components[node]];
    if (claimed[node] == expected) continue;
    faults.Add(node, absl::StrCat("names ", NameOrNone(graph, claimed[node]),
                                  ", but the smallest ID is at ",
                                  NameOrNone(graph, expected)));
  }
  return faults.Conclude({{"components", count}});
}

Verdict VerifyBfsForest(const Evidence& evidence,
                        std::optional<NodeIndex> source) {
  const Graph& graph = evidence.graph;
  const auto& parents = evidence.output.columns.at(0).values;
  const auto& depths = evidence.output.columns.at(1).values;
  verify::Faults faults(graph);
  const auto roots =
      source ? std::vector{*source} : ElectedRoots(evidence, faults);
  const auto nearest = verify::NearestSources(graph, roots);
  uint64_t height = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const auto [root, distance] = nearest[node];
    const NodeIndex parent = parents[node];
    const auto neighbors = graph.neighbors(node);
    height = std::max<uint64_t>(height, distance);
    if (root == kNoNode) {
      if (parent != kNoNode || depths[node] != Column::kNone) {
        faults.Add(node, "is in a tree, but no root can reach it");
      }
    } else if (depths[node] != distance) {
      faults.Add(node,
                 absl::StrCat("is at distance ", distance, " from ",
                              Name(graph, root), ", which is not its depth"));
    } else if (distance == 0 ? parent != node
                             : !std::binary_search(neighbors.begin(),
                                                   neighbors.end(), parent) ||
                                   nearest[parent].distance + 1 != distance) {
      faults.Add(node,
                 absl::StrCat("has the parent ", NameOrNone(graph, parent),
                              ", which is not one step towards the root"));
    }
  }
  return faults.Conclude({{"trees", roots.size()}, {"depth", height}});
}

Verdict VerifyCopiesAndSums(const Evidence& evidence, uint64_t modulus) {
  const Graph& graph = evidence.graph;
  const auto& copies = evidence.output.columns.at(0).values;
  const auto& sums = evidence.output.columns.at(1).values;
  const auto components = verify::ComponentNames(graph);
  std::vector<uint64_t> sizes(graph.nodes());
  for (const NodeIndex component : components) ++sizes[component];
  const auto members = evidence.input.subset.Members();
  std::vector<NodeIndex> leaders(graph.nodes(), kNoNode);
  for (const NodeIndex member : members) {
    if (sums[member] != Column::kNone) leaders[components[member]] = member;
  }

  verify::Faults faults(graph);
  for (const NodeIndex member : members) {
    if (leaders[components[member]] == kNoNode)
      faults.Add(member, "has no leader with a sum in its component");
  }
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const NodeIndex leader = leaders[components[node]];
    if (copies[node] != (leader == kNoNode ? Column::kNone : copies[leader])) {
      faults.Add(node, "does not have the payload of its leader");
    }
    if (sums[node] != (node == leader
                           ? sizes[components[node]] * copies[node] % modulus
                           : Column::kNone)) {
      faults.Add(node, "has a wrong sum");
    }
  }
  return faults.Conclude();
}

}  // namespace lockstep
