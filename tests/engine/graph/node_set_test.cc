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

}  // namespace
}  // namespace lockstep
