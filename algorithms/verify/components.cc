#include <algorithm>
#include <string>
#include <utility>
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
  if (const NodeSet* crashed = CrashedNodes(evidence))
    count -= crashed->Count();
  return faults.Conclude({{"components", count}});
}

Verdict VerifyBfsForest(const Evidence& evidence,
                        std::optional<NodeIndex> source) {
  const Graph& graph = evidence.graph;
  const auto& parents = evidence.output.columns.at(0).values;
  const auto& depths = evidence.output.columns.at(1).values;
  verify::Faults faults(graph);
  auto roots = source ? std::vector{*source} : ElectedRoots(evidence, faults);
  if (const NodeSet* crashed = CrashedNodes(evidence))
    std::erase_if(roots,
                  [&](NodeIndex root) { return crashed->Contains(root); });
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
  const auto* drawn =
      std::any_cast<DrawnPayloads>(&evidence.output.certificate);
  if (drawn == nullptr) return {{}, "the leaders' payloads are not given"};

  verify::Faults faults(graph);
  std::vector<NodeIndex> leaders(graph.nodes(), kNoNode);
  std::vector<uint64_t> payloads(graph.nodes(), Column::kNone);
  const uint64_t words = CeilDiv(drawn->bits, 32);
  for (size_t i = 0; i < drawn->leaders.size(); ++i) {
    const NodeIndex leader = drawn->leaders[i];
    if (!evidence.input.subset.Contains(leader) ||
        std::exchange(leaders[components[leader]], leader) != kNoNode) {
      faults.Add(leader, "leads, but is outside the subset or not alone");
    }
    uint64_t residue = 0;
    for (uint64_t word = words; word-- > 0;) {
      residue = (residue << 32 | drawn->words.at(i * words + word)) % modulus;
    }
    payloads[components[leader]] = residue;
  }
  // Zeros would arrive even if nothing were sent.
  if (drawn->bits * drawn->leaders.size() >= 32 &&
      std::ranges::max(drawn->words) == 0) {
    faults.Add(drawn->leaders[0], "has drawn only zeros, as has every leader");
  }
  for (const NodeIndex member : evidence.input.subset.Members()) {
    if (leaders[components[member]] == kNoNode)
      faults.Add(member, "has no leader in its component");
  }
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const NodeIndex leader = leaders[components[node]];
    if (copies[node] != payloads[components[node]]) {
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
