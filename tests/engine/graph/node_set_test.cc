#include <array>
#include <random>
#include <set>

#include <doctest/doctest.h>

#include <lockstep/engine/graph/node_set.h>

namespace lockstep {
namespace {

TEST_CASE("a full set has no bits past its universe") {
  for (const NodeIndex universe : {0, 1, 63, 64, 65}) {
    CHECK(NodeSet::All(universe).Count() == universe);
  }
}

TEST_CASE("set operations work across words") {
  using Members = std::vector<NodeIndex>;
  NodeSet a(130);
  NodeSet b(130);
  for (const NodeIndex node : {0, 64, 129}) a.Insert(node);
  for (const NodeIndex node : {63, 64}) b.Insert(node);
  CHECK((a | b).Members() == Members{0, 63, 64, 129});
  CHECK((a & b).Members() == Members{64});
  CHECK((a - b).Members() == Members{0, 129});
  b.Erase(64);
  CHECK((a & b).Empty());
}

TEST_CASE("sets of many pages agree with std::set") {
  constexpr NodeIndex kUniverse = 70 * 4096 + 77;
  std::mt19937 rng(1);
  for (int trial = 0; trial < 40; ++trial) {
    std::array<NodeSet, 3> sets;
    sets.fill(NodeSet(kUniverse));
    std::array<std::set<NodeIndex>, 3> models;
    // A caller may keep these, and write to them at any time.
    const std::span<uint64_t> lent =
        trial % 2 == 0 ? sets[0].words() : std::span<uint64_t>();
    for (int turn = 0; turn < 200; ++turn) {
      const size_t i = rng() % 3;
      const size_t j = rng() % 3;
      const auto node =
          static_cast<NodeIndex>(rng() % 11 * 7 * 4096 + rng() % 2 * 70);
      const std::set<NodeIndex> other = models[j];
      const auto action = rng() % 12;
      if (action == 0) {
        sets[i].Clear();
        models[i].clear();
      } else if (action == 1) {
        sets[i] = sets[j];
        models[i] = other;
      } else if (action == 2) {
        sets[i] |= NodeSet(sets[j]);
        models[i].insert(other.begin(), other.end());
      } else if (action == 3 || action == 4) {
        action == 3 ? sets[i] &= sets[j] : sets[i] -= sets[j];
        std::erase_if(models[i], [&](NodeIndex member) {
          return other.contains(member) == (action == 4);
        });
      } else if (action == 5) {
        sets[i].Erase(node);
        models[i].erase(node);
      } else if (action == 6 && !lent.empty()) {
        lent[node / 64] |= uint64_t{1} << node % 64;
        models[0].insert(node);
      } else {
        sets[i].Insert(node);
        models[i].insert(node);
      }
      REQUIRE(sets[i].Members() ==
              std::vector(models[i].begin(), models[i].end()));
      REQUIRE(sets[i].Count() == models[i].size());
      REQUIRE(sets[i].Empty() == models[i].empty());
      REQUIRE((sets[i] == sets[j]) == (models[i] == models[j]));
    }
  }
}

}  // namespace
}  // namespace lockstep
