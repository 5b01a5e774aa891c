// Neighbourhoods, Q-messages and the simulation of G^s[Q].

#include "tests/algorithms/power.h"

#include <map>

#include <lockstep/algorithms/mis/luby.h>
#include <lockstep/algorithms/power/power_network.h>
#include <lockstep/algorithms/trees/pipeline.h>
#include <lockstep/algorithms/trees/spanning_tree.h>

#include "tests/algorithms/plugins.h"
#include "tests/support/chaos.h"

namespace lockstep::testing {
namespace {

struct RandomMembers {
  explicit RandomMembers(uint64_t seed)
      : rng(seed),
        graph(RandomGraph(rng, 70)),
        distance(AllDistances(graph)),
        members(RandomSet(rng, graph.nodes(), 0.35)),
        depth(1 + seed / 3 % 6),
        test(graph, {.ids = RandomIds(rng, graph.nodes()),
                     .bandwidth = kBandwidths[seed % 3],
                     .tuning = {.parallel_work = seed % 2 * 500}}),
        trees(NeighborhoodsOf(test.net, distance, members, depth)) {}

  Rng rng;
  Graph graph;
  DistanceTable distance;
  NodeSet members;
  uint64_t depth;
  TestNetwork test;
  Forest trees;
};

TEST_CASE(
    "nodes learn the members within s hops, and the BFS trees around them") {
  for (uint64_t seed = 0; seed < 72; ++seed) {
    CAPTURE(seed);
    const RandomMembers q(seed);
    CheckNeighborhoods(q.test, q.graph, q.distance, q.trees, q.members,
                       q.depth);
    const Knowledge& known = q.test.net.knowledge();
    CHECK(q.test.ledger.now() <=
          2 * q.depth *
              CeilDiv(q.trees.bounds().congestion * known.id_bits,
                      known.bandwidth));
  }
}

// Every member sends every contact something, and returns what arrived where.
// The ledger's last phase is then the delivery.
std::map<std::pair<NodeId, NodeId>, uint64_t> SendToAll(TestNetwork& test,
                                                        const Forest& trees,
                                                        const NodeSet& members,
                                                        MessageSize size) {
  QMessenger messenger(test.net, trees, members);
  Parcels sent(test.net.size());
  Parcels arrived(test.net.size());
  sent.holders = members;
  for (const NodeIndex node : members.Members()) {
    const auto contacts = messenger.contacts().Collect(node);
    for (Port port = 0; port < contacts.size(); ++port) {
      BitWriter writer;
      writer.Put(test.id(node) * 1000 + contacts[port].id,
                 size.fixed ? size.max_bits : 20 + port % 5);
      AddParcel(sent.lists.Collect(node), port, writer.payload());
    }
  }
  messenger.Send("q", size, sent, arrived);
  std::map<std::pair<NodeId, NodeId>, uint64_t> messages;
  for (const NodeIndex node : arrived.holders.Members()) {
    ForEachParcel(arrived.lists.Collect(node).span(), [&](Port port,
                                                          Payload payload) {
      messages[{messenger.contacts().Collect(node)[port].id, test.id(node)}] +=
          BitReader(payload).Get(64);
    });
  }
  return messages;
}

TEST_CASE(
    "a Q-message reaches exactly its receiver, within the lemma's bound") {
  for (uint64_t seed = 0; seed < 72; ++seed) {
    CAPTURE(seed);
    RandomMembers q(seed);
    std::map<std::pair<NodeId, NodeId>, uint64_t> expected;
    for (const NodeIndex from : q.members.Members()) {
      for (const NodeIndex to : Near(q.distance, from, q.members, q.depth)) {
        if (from != to)
          expected[{q.test.id(from), q.test.id(to)}] =
              q.test.id(from) * 1000 + q.test.id(to);
      }
    }
    const uint64_t start =
        q.test.ledger.now() +
        QMessenger::SetupRounds(q.test.net.knowledge(), q.trees.bounds())
            .count();
    const uint64_t bits = 25 + q.rng() % 100;
    REQUIRE(SendToAll(q.test, q.trees, q.members, {bits, seed % 2 == 0}) ==
            expected);
    const Knowledge& known = q.test.net.knowledge();
    const uint64_t pairs =
        q.trees.bounds().congestion * q.trees.bounds().congestion;
    const uint64_t load = pairs * (4 * (bits + BitsFor(bits)) + 6 * q.depth);
    CHECK(q.test.ledger.now() - start <= 3 * q.depth + load / known.bandwidth);
  }
}

// The paper's tight example: two hubs, 0 and 1, with `side` members behind
// each.
struct TwoHubs {
  uint64_t edge_bits;
  uint64_t rounds;
};

TwoHubs LoadOnMiddleEdge(NodeIndex side, bool to_each, uint64_t bandwidth) {
  std::vector<Edge> edges = {{0, 1}};
  for (NodeIndex leaf = 2; leaf < 2 + 2 * side; ++leaf)
    edges.push_back({leaf % 2, leaf});
  const Graph graph = FromEdges(2 + 2 * side, edges);
  const NodeSet members =
      NodeSet::All(graph.nodes()) - SetOf(graph.nodes(), {0, 1});
  TestNetwork test(graph, {.bandwidth = bandwidth, .known_nodes = 1000});
  const Forest trees =
      NeighborhoodsOf(test.net, AllDistances(graph), members, 3);
  const uint64_t start = test.ledger.now();
  if (to_each) {
    SendToAll(test, trees, members, {50, true});
  } else {
    SeatValues values(test.net, trees, 50);
    NodeSet reached(graph.nodes());
    Broadcast(test.net, "down", trees, members, values, reached);
  }
  return {test.ledger.phases().back().costs.max_edge_bits,
          test.ledger.now() - start};
}

TEST_CASE("between two hubs, broadcast is linear and Q-message quadratic") {
  // Without a limit, the widest message is the one on the middle edge.
  for (const uint64_t side : {4, 8, 16}) {
    const auto members = static_cast<NodeIndex>(side);
    CHECK(LoadOnMiddleEdge(members, false, kUnlimited).edge_bits / 50 == side);
    CHECK(LoadOnMiddleEdge(members, true, kUnlimited).edge_bits ==
          side * side * (1 + 50));
  }
  for (const bool to_each : {false, true}) {
    CHECK(10 * LoadOnMiddleEdge(8, to_each, 16).rounds >=
          19 * LoadOnMiddleEdge(8, to_each, 32).rounds);
  }
}

TEST_CASE("only the middle hops of a Q-message are quadratic") {
  // Every node of a clique of 12 has all 12 within one hop.
  const Graph clique = Generated("clique:12");
  const NodeSet all = NodeSet::All(12);
  for (const auto& [depth, rounds] :
       {std::pair(2U, 11U + 11U), {3U, 11U + 144U + 11U}}) {
    TestNetwork test(clique, {.bandwidth = 31});
    const Forest trees =
        NeighborhoodsOf(test.net, AllDistances(clique), all, depth);
    const uint64_t start =
        test.ledger.now() +
        QMessenger::SetupRounds(test.net.knowledge(), trees.bounds()).count();
    CHECK(SendToAll(test, trees, all, {30, true}).size() == 12 * 11);
    CHECK(test.ledger.now() - start == rounds);
  }

  // A hub that is no member relays P - 1 records to each leaf, and no IDs.
  const Graph star = Generated("star:9");
  const NodeSet leaves = NodeSet::All(9) - SetOf(9, {0});
  TestNetwork test(star, {.bandwidth = kUnlimited});
  SendToAll(test, NeighborhoodsOf(test.net, AllDistances(star), leaves, 2),
            leaves, {30, true});
  CHECK(test.ledger.phases().back().costs.max_edge_bits == 7 * (1 + 30));
}

// Phases of every kind of message, with timers, budgets, per-port state and one
// that ends itself. Returns a hash of each node's state.
PerNode<uint64_t> RunMedley(Network& net, const NodeSet& members,
                            uint64_t seed) {
  PerNode<uint64_t> states(net.size());
  net.Phase("chaos", 20'000, [&] {
    for (uint64_t kind = 0; kind < kChaosKinds; ++kind) {
      const ChaosPlan plan = {seed, 6, 6, kind == seed % kChaosKinds};
      WithChaos(kind, plan, [&](const auto& program) {
        net.Run("step", program,
                {.budget =
                     plan.ends_itself ? std::nullopt : std::optional<Rounds>(6),
                 .fragment = true},
                states);
      });
    }
  });
  const NodeSet mis = Luby(net, 2, members).set;
  const SpanningTree tree = ElectLeaders(net, mis);
  auto ports = net.NewPerPort<uint8_t>();
  net.Local(
      "digest", nullptr,
      [](auto& node, bool in_set, const TreePlace& place, auto own_ports,
         uint64_t& state) {
        state = Mix(Mix(state, place.parent),
                    2 * (node.random().Bits(20) + own_ports.size()) + in_set);
      },
      mis, tree, ports, states);
  return states;
}

TEST_CASE("an algorithm runs through the adapter as on G^s[Q] itself") {
  for (uint64_t seed = 0; seed < 54; ++seed) {
    CAPTURE(seed);
    RandomMembers q(seed);
    PowerNetwork power(q.test.net, q.trees, q.members);
    const Costs before = q.test.costs();
    const PerNode<uint64_t> simulated = RunMedley(power.net(), q.members, seed);

    auto members = q.members.Members();
    std::sort(members.begin(), members.end(),
              [&](auto a, auto b) { return q.test.id(a) < q.test.id(b); });
    std::vector<NodeId> ids;
    std::vector<Edge> edges;
    for (NodeIndex a = 0; a < members.size(); ++a) {
      ids.push_back(q.test.id(members[a]));
      for (NodeIndex b = 0; b < a; ++b) {
        if (q.distance[members[a]][members[b]] <= q.depth)
          edges.push_back({a, b});
      }
    }
    const Graph explicit_graph =
        FromEdges(static_cast<NodeIndex>(members.size()), edges);
    REQUIRE(explicit_graph.max_degree() <= power.net().knowledge().max_degree);
    Ledger ledger(1);
    Network direct(explicit_graph, ids, power.net().knowledge(), ledger);
    const PerNode<uint64_t> expected =
        RunMedley(direct, NodeSet::All(direct.size()), seed);
    for (NodeIndex a = 0; a < members.size(); ++a) {
      REQUIRE(simulated.Collect()[members[a]] == expected.Collect()[a]);
    }
    // Every virtual bit crossed at least one real edge.
    CHECK(q.test.costs().bits - before.bits >= ledger.costs().bits);
    CHECK(q.test.costs().max_edge_bits <= q.test.net.knowledge().bandwidth);
    CHECK(q.test.costs().rounds >= ledger.costs().rounds);
  }
}

}  // namespace
}  // namespace lockstep::testing
