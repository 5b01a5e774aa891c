#include <set>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/mis/degree_scales.h>
#include <lockstep/algorithms/mis/desire_levels.h>
#include <lockstep/algorithms/ruling/digit_ruling.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

NodeSet Hearers(const DistanceTable& distance, const NodeSet& beepers,
                uint64_t k) {
  NodeSet hearers(beepers.universe());
  for (NodeIndex node = 0; node < distance.size(); ++node) {
    if (Near(distance, node, beepers, k).size() >
        (beepers.Contains(node) ? 1 : 0))
      hearers.Insert(node);
  }
  return hearers;
}

TEST_CASE("the flag and the beep with IDs equal their definitions") {
  for (uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const uint64_t k = 1 + seed % 5;
    const NodeSet beepers = RandomSet(rng, graph.nodes(), 0.06);
    const NodeSet expected = Hearers(AllDistances(graph), beepers, k);
    TestNetwork test(graph, {.ids = RandomIds(rng, graph.nodes()),
                             .bandwidth = kBandwidths[seed % 3]});
    CHECK(SpreadFlag(test.net, "flag", k, beepers) == (expected | beepers));
    CHECK(test.ledger.now() == k);

    const RunOptions options = {.arguments = Power(k),
                                .bandwidth = test.net.knowledge().bandwidth,
                                .subset = beepers};
    RunResult result = Verified("beep", graph, options);
    CHECK(result.output.set == expected);
    CHECK(result.costs.rounds <=
          k * CeilDiv(2 * uint64_t{result.knowledge.id_bits},
                      result.knowledge.bandwidth));
    const auto node = static_cast<NodeIndex>(rng() % graph.nodes());
    expected.Contains(node) ? result.output.set->Erase(node)
                            : result.output.set->Insert(node);
    CHECK_FALSE(Reverified("beep", graph, options, result).empty());
  }
}

TEST_CASE(
    "a lone beeper does not hear its echo, and two at distance k hear each "
    "other") {
  for (uint64_t k = 3; k < 7; ++k) {
    const auto lone =
        Verified("beep", Generated("cycle:3"),
                 {.arguments = Power(k), .subset = SetOf(3, {0})});
    CHECK(lone.output.set == SetOf(3, {1, 2}));
    for (const uint64_t gap : {k, k + 1}) {
      const auto pair =
          Verified("beep", Generated("cycle:20"),
                   {.arguments = Power(k),
                    .subset = SetOf(20, {0, static_cast<NodeIndex>(gap)})});
      CHECK(pair.output.set->Contains(0) == (gap == k));
    }
  }
}

TEST_CASE("for k = 2 a beep takes one bit, and no echo passes for a beeper") {
  // Every set of beepers, on a graph with triangles, squares and a tail.
  const Graph graph = FromEdges(
      8,
      {{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {2, 5}, {4, 6}, {6, 7}});
  const auto distance = AllDistances(graph);
  for (uint32_t mask = 1; mask < 256; ++mask) {
    NodeSet beepers(8);
    for (NodeIndex node = 0; node < 8; ++node) {
      if ((mask >> node & 1) != 0) beepers.Insert(node);
    }
    TestNetwork test(graph, {.bandwidth = 1});
    REQUIRE(PowerBeep(test.net, 2).Hear("beep", beepers, NodeSet::All(8)) ==
            Hearers(distance, beepers, 2));
    CHECK(test.ledger.now() == 2);
  }
}

// Numbers each component of G^k[parties] from 0, in a width of its own.
void NumberComponents(const DistanceTable& distance, NodeSet parties,
                      uint64_t k, std::span<ParallelBeep::Channel> channels) {
  while (!parties.Empty()) {
    std::vector<NodeIndex> found = {parties.Members()[0]};
    parties.Erase(found[0]);
    for (NodeId i = 0; i < found.size(); ++i) {
      channels[found[i]].short_id = i;
      for (const NodeIndex next : Near(distance, found[i], parties, k)) {
        parties.Erase(next);
        found.push_back(next);
      }
    }
    for (const NodeIndex node : found)
      channels[node].id_bits = BitsFor(found.size() - 1);
  }
}

TEST_CASE("instances with short IDs share a message, and widths a relay") {
  uint64_t mixed_relays = 0;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph =
        seed % 2 == 0 ? Generated("grid:5x30") : RandomGraph(rng, 100);
    const auto distance = AllDistances(graph);
    const uint64_t k = 1 + seed % 5;
    const NodeSet parties =
        RandomSet(rng, graph.nodes(), 0.4 / static_cast<double>(k));
    PerNode<ParallelBeep::Channel> channels(graph.nodes());
    const auto channel = channels.Collect();
    NumberComponents(distance, parties, k, channel);
    TestNetwork test(graph, {.bandwidth = kBandwidths[seed % 3]});
    for (const NodeIndex node : parties.Members()) {
      const uint64_t half = rng();
      channel[node].beeps = half & rng() &
                            LowBits(ParallelBeep::Instances(
                                test.net.knowledge(), channel[node].id_bits));
    }
    ParallelBeep(test.net, k).Hear("beep", parties, channels);
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      uint64_t expected = 0;
      std::set<uint32_t> widths;
      for (const NodeIndex other : Near(distance, node, parties, k)) {
        if (other != node) expected |= channel[other].beeps;
        if (distance[node][other] < k) widths.insert(channel[other].id_bits);
      }
      if (parties.Contains(node)) REQUIRE(channel[node].heard == expected);
      mixed_relays += widths.size() > 1 ? 1 : 0;
    }
    if (seed % 3 != 0) CHECK(test.ledger.now() == k);
  }
  CHECK(mixed_relays > 100);
}

TEST_CASE("a relay that hears two widths passes on the less") {
  // Node 2 hears both ends in step 2, and speaks once more.
  const Graph path = Generated("path:5");
  TestNetwork test(path, {.bandwidth = 32});
  PerNode<ParallelBeep::Channel> channels(5);
  channels.Collect()[0] = {.beeps = 1, .short_id = 5, .id_bits = 3};
  channels.Collect()[4] = {.beeps = 1, .id_bits = 1};
  ParallelBeep(test.net, 3).Hear("beep", SetOf(5, {0, 4}), channels);
  const uint64_t wide = 6 + 3 + 2 * 3;
  const uint64_t narrow = 6 + 8 + 2 * 1;
  CHECK(test.costs().bits == 3 * wide + 5 * narrow);
}

TEST_CASE("the desire-level algorithms are independent after every step") {
  for (uint64_t seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const auto distance = AllDistances(graph);
    const uint64_t k = std::max<uint64_t>(1, seed % 4);
    const NodeSet subset = RandomSet(rng, graph.nodes(), 0.8);
    for (const uint64_t steps : {1, 2, 5, 1000}) {
      TestNetwork test(graph, {.seed = seed});
      PartialMis mis(test.net, k, subset);
      const uint64_t ran =
          (seed % 4 == 0 ? DesireMis : BeepingMis)(test.net, mis, steps);
      CHECK(test.ledger.now() == 2 * k * ran);
      CHECK(ran <= 12 * test.net.knowledge().id_bits);
      REQUIRE(Independence(distance, mis.set) > k);
      REQUIRE(mis.undecided ==
              subset - mis.set - Hearers(distance, mis.set, k));
    }
  }
}

TEST_CASE("desire levels adapt to a crowd") {
  // At a fixed level of 1/2, no node of this clique would ever be alone.
  for (const char* name : {"beeping-mis", "desire-mis"}) {
    const RunResult result = Verified(name, Generated("clique:512"));
    CHECK(Number(result.result, "steps") >= 5);
    CHECK(Number(result.result, "steps") <= 30);
  }
  CHECK(Verified("beeping-mis", Generated("grid:20x20")).costs.max_edge_bits ==
        1);
}

TEST_CASE("marking by degrees keeps the set independent, within its budget") {
  uint64_t full_length = 0;
  for (uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const auto distance = AllDistances(graph);
    const NodeSet subset = RandomSet(rng, graph.nodes(), 0.8);
    const uint64_t steps = 1 + seed % 2;
    TestNetwork test(graph, {.bandwidth = 1, .seed = seed});
    PartialMis mis(test.net, 1, subset);
    DegreeScalesMis(test.net, mis, steps);
    REQUIRE(Independence(distance, mis.set) > 1);
    REQUIRE(mis.undecided == subset - mis.set - Hearers(distance, mis.set, 1));
    const uint64_t budget =
        DegreeScalesRounds(test.net.knowledge(), steps).count();
    CHECK(test.ledger.now() <= budget);
    full_length += test.ledger.now() == budget ? 1 : 0;
  }
  CHECK(full_length > 0);
}

TEST_CASE("a node whose degree has not halved in a scale is set aside") {
  // One step on a clique has a winner with probability about 1/e. Otherwise
  // every degree stays, and no later scale gives anybody a second chance.
  const Graph clique = Generated("clique:64");
  uint64_t won = 0;
  for (uint64_t seed = 0; seed < 300; ++seed) {
    TestNetwork test(clique, {.seed = seed});
    PartialMis mis(test.net, 1, NodeSet::All(64));
    DegreeScalesMis(test.net, mis, 1);
    CHECK(test.ledger.now() == 4);
    won += mis.set.Count();
  }
  CHECK(won > 80);
  CHECK(won < 140);
}

// Theorem 6.1, one digit value at a time.
NodeSet RulingByDigits(const DistanceTable& distance, NodeSet set,
                       std::span<const uint64_t> colors, uint64_t k,
                       uint64_t base) {
  for (uint64_t unit = 1; unit < 1000; unit *= base) {
    for (uint64_t digit = 0; digit < base; ++digit) {
      for (const NodeIndex beeper : set.Members()) {
        if (colors[beeper] / unit % base != digit) continue;
        for (const NodeIndex other : Near(distance, beeper, set, k)) {
          if (colors[other] / unit % base > digit) set.Erase(other);
        }
      }
    }
  }
  return set;
}

TEST_CASE("the digit ruling set equals its definition, for any colouring") {
  for (uint64_t seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const uint64_t k = 1 + seed % 4;
    const uint64_t base = 2 + rng() % 12;
    const NodeSet subset = RandomSet(rng, graph.nodes(), 0.8);
    PerNode<uint64_t> colors(graph.nodes());
    std::copy_n(RandomIds(rng, 1000).begin(), graph.nodes(),
                colors.Collect().begin());
    TestNetwork test(graph);
    CHECK(
        DigitRulingSet(test.net, k, subset, colors, 1000, base) ==
        RulingByDigits(AllDistances(graph), subset, colors.Collect(), k, base));
    CHECK(test.ledger.now() == k * (base - 1) * DigitCount(1000, base));
  }
  const auto result = Verified("digit-ruling", Generated("path:1001"),
                               {.arguments = {{"k", "2"}, {"digits", "3"}}});
  CHECK(Number(result.result, "base") == 11);
  CHECK(Number(result.guarantee, "domination") == 6);
}

}  // namespace
}  // namespace lockstep::testing
