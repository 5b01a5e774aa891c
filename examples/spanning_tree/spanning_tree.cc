// A minimum spanning tree by Boruvka's method, as a plugin from outside the
// project. It shows phases whose length no node knows beforehand.
//
// Every node starts as a fragment of its own. In each pass, every fragment
// chooses the lightest edge that leaves it, and the fragments merge along those
// edges. Equal weights are ordered by the IDs of the edges' ends.
//
// Output: the edges of a minimum spanning tree of each component.
// Model:  CONGEST, deterministic, with whole weights.
// Rounds: at most log2 n + 1 passes. Each has five phases of O(F + D) steps,
// for
//         fragments of depth F in a component of diameter D.
#include <algorithm>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <lockstep/tools.h>

namespace {

using namespace lockstep;

// An edge as one of its ends sees it.
struct Exit {
  uint64_t weight;
  uint64_t ends;  // The lower ID, and then the higher.
  Port port;
};

// Both are above those of any edge.
uint64_t NoWeight(const Knowledge& known) { return known.max_weight + 1; }
uint64_t NoEnds(const Knowledge& known) {
  return LowBits(uint64_t{2} * known.stored_id_bits());
}

// Each node finds its own lightest edge to another fragment.
struct FindExit {
  struct Message {
    NodeId id;
    NodeId fragment;
  };
  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits, known.id_bits);
  }

  void Step(auto& node, std::span<const uint64_t> weights, NodeId fragment,
            Exit& exit, uint64_t& weight) const {
    const Knowledge& known = node.knowledge();
    if (node.step() == 0) {
      exit = {NoWeight(known), NoEnds(known), kNoPort};
      node.Broadcast({node.id(), fragment});
    }
    for (const auto [port, other] : node.inbox()) {
      const uint64_t low = std::min(node.id(), other.id);
      const uint64_t ends =
          low << known.stored_id_bits() | std::max(node.id(), other.id);
      if (other.fragment != fragment &&
          std::pair(weights[port], ends) < std::pair(exit.weight, exit.ends)) {
        exit = {weights[port], ends, port};
      }
    }
    weight = exit.weight;
  }
};

// A chosen edge joins the tree at both ends. Among fragments that merge,
// exactly one edge is chosen from both sides, and its lower end becomes their
// root.
struct Connect {
  using Message = NodeId;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, const Exit& exit, uint64_t chosen_ends,
            std::span<bool> in_tree, Flag root) const {
    const Port chosen = exit.ends == chosen_ends ? exit.port : kNoPort;
    if (node.step() == 0 && chosen != kNoPort) {
      node.SetOutput(in_tree[chosen], true);
      node.Send(chosen, node.id());
    }
    for (const auto [port, id] : node.inbox()) {
      node.SetOutput(in_tree[port], true);
      if (port == chosen && node.id() < id) root = true;
    }
  }
};

// The root's ID spreads along the tree's edges, and names the merged fragment.
struct Merge {
  using Message = NodeId;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, bool root, std::span<const bool> in_tree,
            NodeId& fragment, Port& parent) const {
    if (node.step() == 0 && !root) return;
    fragment = node.id();
    parent = kNoPort;
    for (const auto [port, name] : node.inbox()) {
      fragment = name;
      parent = port;
    }
    for (Port port = 0; port < node.degree(); ++port) {
      if (in_tree[port] && port != parent) node.Send(port, fragment);
    }
  }
};

// Every node learns the smallest value in its fragment.
PerNode<uint64_t> Least(Network& net, const char* name,
                        const RootedForest& fragments,
                        const PerNode<uint64_t>& values, uint64_t most) {
  const Scope phase = net.Phase(name);
  const uint32_t bits = BitsFor(most);
  return fragments.Broadcast("down", fragments.Min("up", values, bits), bits);
}

Output Boruvka(Network& net, const Input& input) {
  const Knowledge& known = net.knowledge();
  NodeSet unfinished = NodeSet::All(net.size());
  ComponentTrees trees(net, unfinished);
  PerNode<NodeId> names(net.size());
  net.Local(
      "name", nullptr, [](auto& node, NodeId& name) { name = node.id(); },
      names);
  PerNode<Port> parents(net.size(), kNoPort);
  PerPort<bool> in_tree = net.NewPerPort<bool>();
  PerNode<Exit> exits(net.size());
  PerNode<uint64_t> offers(net.size());

  // All nodes of a component know when it is finished. It then sits out, and so
  // loses nothing by the passes that others still need.
  while (!unfinished.Empty()) {
    net.Run("find-exits", FindExit{},
            {.budget = 1, .fragment = true, .participants = &unfinished},
            input.WholeWeights(), std::as_const(names), exits, offers);
    RootedForest fragments = trees.ForestOf(parents, unfinished);
    const auto weights =
        Least(net, "weight", fragments, offers, NoWeight(known));
    NodeSet finished(net.size());
    net.Local(
        "offer-ends", &unfinished,
        [](auto& node, uint64_t weight, Exit& exit, uint64_t& offer,
           Flag done) {
          if (exit.weight != weight) exit.ends = NoEnds(node.knowledge());
          offer = exit.ends;
          // A fragment that no edge leaves is its whole component.
          done = weight == NoWeight(node.knowledge());
          if (done) node.ConfirmOutput();
        },
        weights, exits, offers, finished);
    unfinished = unfinished - finished;
    fragments.Drop(finished);
    const auto ends = Least(net, "ends", fragments, offers, NoEnds(known));
    NodeSet roots(net.size());
    net.Run("connect", Connect{},
            {.budget = 1, .fragment = true, .participants = &unfinished},
            std::as_const(exits), ends, in_tree, roots);
    trees.RunUntilQuiet("merge", Merge{}, unfinished, std::as_const(roots),
                        std::as_const(in_tree), names, parents);
  }
  Output output;
  output.edges = EdgeSet{std::move(in_tree).Release()};
  return output;
}

// Kruskal's method takes the edges by weight, and keeps those that close no
// cycle. If it tries the output's edges first among equals, it keeps exactly
// them if they are a minimum spanning forest, and otherwise not.
Verdict Verify(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  const auto& marks = evidence.output.edges.value().marks;
  std::vector<std::tuple<uint64_t, bool, NodeIndex, NodeIndex>> edges;
  edges.reserve(graph.edges());
  ArcIndex arc = 0;
  for (NodeIndex a = 0; a < graph.nodes(); ++a) {
    const auto weights = evidence.input.WholeWeights().Collect(a);
    for (Port port = 0; port < graph.degree(a); ++port, ++arc) {
      const NodeIndex b = graph.neighbors(a)[port];
      if (a < b) edges.emplace_back(weights[port], !marks[arc], a, b);
    }
  }
  std::sort(edges.begin(), edges.end());

  std::vector<NodeIndex> links(graph.nodes());
  std::iota(links.begin(), links.end(), 0);
  const auto find = [&](NodeIndex node) {
    while (links[node] != node) node = links[node] = links[links[node]];
    return node;
  };
  double total = 0;
  for (const auto& [weight, left_out, a, b] : edges) {
    const NodeIndex one = find(a);
    const NodeIndex other = find(b);
    if (left_out != (one == other)) {
      return {{},
              "the edge from " + graph.labels().Text(a) + " to " +
                  graph.labels().Text(b) +
                  (left_out ? " is missing" : " closes a cycle")};
    }
    links[one] = other;
    if (!left_out) total += static_cast<double>(weight);
  }
  return {{RealFigure("weight", total)}, ""};
}

const Registration kMst({
    .name = "mst",
    .summary = "a minimum spanning tree of each component, by Boruvka's method",
    .promise =
        "the edges span each component, and no others that do weigh less",
    .takes_subset = false,
    .run = Boruvka,
    .verify = Verify,
    .weights = WeightKind::kWhole,
});

}  // namespace
