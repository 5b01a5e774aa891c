#include <array>
#include <set>
#include <string>

#include <doctest/doctest.h>

#include <lockstep/engine/plugin/run.h>
#include <lockstep/engine/runtime/network.h>

#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

constexpr std::array<std::string_view, 2> kColors = {"red", "green"};
constexpr NumberParameter kCount = {"count", "", 3, 1, 9};
constexpr FlagParameter kWrong = {"wrong", ""};
constexpr ChoiceParameter kColor = {"color", "", kColors};
constexpr NodeParameter kStart = {"start", ""};

// Each node outputs its ID twice: as a number, and as the name of a node.
Output ReportIds(Network& net, const Input& input) {
  Output output;
  for (const auto kind : {Column::Kind::kNumber, Column::Kind::kId}) {
    PerNode<NodeId> ids(net.size());
    net.Local(
        "ids", nullptr, [](auto& node, NodeId& id) { id = node.id(); }, ids);
    output.columns.push_back({"id", kind, std::move(ids).Release()});
  }
  output.figures = {{"count", input.arguments.Get(kCount)}};
  return output;
}

const Registration kIds({
    .name = "report-ids",
    .parameters = {kCount, kWrong, kColor, kStart},
    .takes_subset = false,
    .guarantee = [](const Input&) { return Figures{}; },
    .run = ReportIds,
    .verify =
        [](const Evidence& evidence) {
          return Verdict{{{"seen", true}},
                         evidence.input.arguments.Get(kWrong) ? "witness" : ""};
        },
});

absl::StatusOr<RunResult> RunOnStar(const RunOptions& options) {
  return RunAlgorithm(**FindAlgorithm("report-ids"), Generated("star:5"),
                      options);
}

std::string Refusal(const RunOptions& options) {
  const absl::Status status = RunOnStar(options).status();
  CHECK(absl::IsInvalidArgument(status));
  return std::string(status.message());
}

std::vector<uint32_t> Values(const RunOptions& options, size_t column) {
  const RunResult result = RunOnStar(options).value();
  const auto& values = result.output.columns.at(column).values;
  return {values.begin(), values.end()};
}

TEST_CASE("the registry finds plugins, and suggests one for a misspelt name") {
  CHECK(Algorithms().size() == 1);
  CHECK(FindAlgorithm("reprot-ids").status().message() ==
        "unknown algorithm 'reprot-ids'; did you mean 'report-ids'?");
}

TEST_CASE(
    "a result has the defaults, the verdict and the algorithm's figures") {
  const auto result =
      RunOnStar({.arguments = {{"color", "green"}}, .threads = 3});
  CHECK(result->parameters == Figures{{"count", uint64_t{3}},
                                      {"wrong", false},
                                      {"color", std::string("green")},
                                      {"start", {}}});
  CHECK(result->result ==
        Figures{{"size", uint64_t{5}}, {"seen", true}, {"count", uint64_t{3}}});
  CHECK(result->threads == 3);
  CHECK(result->verified == true);
  const auto wrong = RunOnStar({.arguments = {{"wrong", "true"}}});
  CHECK(wrong->verified == false);
  CHECK(wrong->failure == "witness");
  CHECK_FALSE(RunOnStar({.verify = false})->verified.has_value());
}

TEST_CASE("IDs") {
  using Ids = std::vector<uint32_t>;
  const Ids in_order = {0, 1, 2, 3, 4};
  CHECK(Values({}, 0) == in_order);
  CHECK(Values({.id_order = IdOrder::kReversed}, 0) == Ids{4, 3, 2, 1, 0});
  CHECK(Values({.ids = {9, 70, 3, 1, 8}}, 0) == Ids{9, 70, 3, 1, 8});
  CHECK(Values({.ids = {9, 70, 3, 1, 8}}, 1) == in_order);
  std::set<Ids> orders;
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const Ids ids = Values({.seed = seed, .id_order = IdOrder::kRandom}, 0);
    CHECK(std::is_permutation(ids.begin(), ids.end(), in_order.begin()));
    orders.insert(ids);
  }
  CHECK(orders.size() > 10);
}

TEST_CASE("the ID width and the default bandwidth follow the known n") {
  CHECK(RunOnStar({})->knowledge.bandwidth == 32);
  CHECK(RunOnStar({.ids = {9, 70, 3, 1, 8}})->knowledge.id_bits == 7);
  const Knowledge known =
      RunOnStar({.known_nodes = 1'000'000, .known_degree = 50})->knowledge;
  CHECK(known.id_bits == 20);
  CHECK(known.bandwidth == 80);
  CHECK(known.max_degree == 50);
}

TEST_CASE("bad options are refused by name") {
  const auto with = [](const char* name, const char* text) {
    return Refusal({.arguments = {{name, text}}});
  };
  CHECK(with("count", "10") ==
        "count must be a whole number from 1 to 9, not '10'");
  CHECK(with("color", "blue") == "color must be 'red' or 'green', not 'blue'");
  CHECK(with("start", "5") == "start: the graph has no node '5'");
  CHECK(with("cuont", "1") ==
        "report-ids has no option cuont; did you mean 'count'?");
  CHECK(with("k", "2") == "report-ids has no option k");
  CHECK(RunOnStar({.arguments = {{"k", "1"}}}).ok());
  CHECK(Refusal({.bandwidth = 0}) == "bandwidth must be at least 1");
  CHECK(Refusal({.known_nodes = 4}) ==
        "known_nodes is 4, but the graph has 5 nodes");
  CHECK(Refusal({.known_degree = 3}).starts_with("known_degree is 3"));
  CHECK(Refusal({.subset = NodeSet(5)}) == "report-ids has no option subset");
  CHECK(Refusal({.ids = {1, 2, 3, 4, 2}}) == "two nodes have the ID 2");
  CHECK(Refusal({.ids = {1, 2}}) == "there are 2 IDs for 5 nodes");
}

}  // namespace
}  // namespace lockstep::testing
