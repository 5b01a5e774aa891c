// The C interface gives what the C++ library gives, in every layout.
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <lockstep/c.h>
#include <lockstep/lockstep.h>

#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

using Options = std::array<int64_t, LOCKSTEP_OPTIONS>;

Options DefaultOptions() {
  Options options;
  options.fill(77);
  lockstep_default_options(options.data());
  return options;
}

// As the C interface holds them, in `size` entries.
template <class Index>
std::vector<Index> Shifted(const auto& values, int64_t base, size_t size) {
  std::vector<Index> shifted;
  shifted.reserve(size);
  for (const uint64_t value : values) {
    shifted.push_back(
        static_cast<Index>(value == kNoNode ? base - 1 : base + value));
  }
  shifted.resize(size, static_cast<Index>(base - 1));
  return shifted;
}

template <class Index>
void CheckAgainstLibrary(auto mis, auto aggregate, auto color) {
  for (uint64_t seed = 0; seed < 64; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 80);
    const NodeIndex size = graph.nodes();
    const auto nodes = static_cast<Index>(size);
    const auto base = static_cast<int64_t>(seed & 1);
    const bool scored = (seed & 2) != 0;
    const bool flagged = (seed & 4) != 0;
    const bool compact = (seed & 8) != 0;
    const uint64_t k = compact ? 2 : 1 + rng() % 3;
    Options options = DefaultOptions();
    options[LOCKSTEP_OPTION_K] = static_cast<int64_t>(k);
    options[LOCKSTEP_OPTION_BASE] = base;
    options[LOCKSTEP_OPTION_SEED] = static_cast<int64_t>(seed);
    options[LOCKSTEP_OPTION_THREADS] = static_cast<int64_t>(seed % 3);
    options[LOCKSTEP_OPTION_COMPACT] = compact ? 1 : 0;

    const auto offsets = Shifted<Index>(graph.offsets(), base, size + 1);
    const auto targets = Shifted<Index>(graph.targets(), base, graph.arcs());
    const NodeSet set = RandomSet(rng, size, 0.5);
    std::vector<double> scores;
    std::vector<int8_t> flags;
    for (NodeIndex node = 0; node < size; ++node) {
      scores.push_back(static_cast<double>(rng() % 5));
      flags.push_back(set.Contains(node) ? -1 : 0);
    }
    const double* given_scores = scored ? scores.data() : nullptr;
    const int8_t* given_flags = flagged ? flags.data() : nullptr;
    std::vector<Index> out(size);
    std::vector<Index> members(size);
    lockstep_report report;
    const auto check_report = [&](size_t count, const Costs& costs) {
      CHECK(report.count == static_cast<int64_t>(count));
      CHECK(Costs{report.rounds, report.active_rounds, report.messages,
                  report.bits, costs.max_edge_bits} == costs);
      CHECK(report.error[0] == 0);
    };

    RunOptions run = {.seed = seed};
    if (flagged) run.subset = set;
    REQUIRE(mis(nodes, offsets.data(), targets.data(), options.data(),
                given_flags, out.data(), &report) == LOCKSTEP_OK);
    const SetResult chosen = MaximalIndependentSet(graph, k, run).value();
    CHECK(out == Shifted<Index>(chosen.members, base, size));
    check_report(chosen.members.size(), chosen.costs);

    REQUIRE(color(nodes, offsets.data(), targets.data(), options.data(),
                  given_scores, given_flags, out.data(),
                  &report) == LOCKSTEP_OK);
    const NodeColors colors =
        (scored ? Color(graph, k, scores, run) : Color(graph, k, run)).value();
    CHECK(out == Shifted<Index>(colors.color_of, base, size));
    check_report(colors.count, colors.costs);

    if (flagged) run = LeavingOut(set, run);
    if (compact) run.arguments["compact"] = "true";
    REQUIRE(aggregate(nodes, offsets.data(), targets.data(), options.data(),
                      given_scores, given_flags, out.data(), members.data(),
                      &report) == LOCKSTEP_OK);
    const Aggregation clusters =
        (scored ? Aggregate(graph, k, scores, run) : Aggregate(graph, k, run))
            .value();
    CHECK(out == Shifted<Index>(*ClusterNumbers(graph, clusters), base, size));
    CHECK(members == Shifted<Index>(clusters.members, base, size));
    check_report(clusters.members.size(), clusters.costs);
  }
}

TEST_CASE("the C functions agree with the library, from 0 and from 1") {
  CheckAgainstLibrary<int32_t>(lockstep_mis32, lockstep_aggregate32,
                               lockstep_color32);
  CheckAgainstLibrary<int64_t>(lockstep_mis64, lockstep_aggregate64,
                               lockstep_color64);
}

TEST_CASE("a graph without nodes needs no arrays but its one offset") {
  const int32_t offset = 0;
  CHECK(lockstep_color32(0, &offset, nullptr, nullptr, nullptr, nullptr,
                         nullptr, nullptr) == LOCKSTEP_OK);
}

// A path of three nodes, counted from 1.
struct FortranPath {
  int64_t nodes = 3;
  std::vector<int64_t> offsets = {1, 2, 4, 5};
  std::vector<int64_t> targets = {2, 1, 3, 2};
  std::vector<double> scores = {0, 0, 0};
  std::vector<int64_t> clusters = {9, 9, 9};
  Options options = DefaultOptions();
};

std::string RefusalOf(void (*spoil)(FortranPath&)) {
  FortranPath path;
  path.options[LOCKSTEP_OPTION_BASE] = 1;
  spoil(path);
  const auto or_null = [](auto& array) {
    return array.empty() ? nullptr : array.data();
  };
  const std::vector<int64_t> before = path.clusters;
  lockstep_report report;
  CHECK(lockstep_aggregate64(
            path.nodes, or_null(path.offsets), or_null(path.targets),
            path.options.data(), path.scores.data(), nullptr,
            or_null(path.clusters), nullptr, &report) == LOCKSTEP_ERROR_INPUT);
  CHECK(path.clusters == before);
  return report.error;
}

TEST_CASE("the C functions name what is wrong, in the caller's numbers") {
  CHECK(RefusalOf([](auto& p) { p.nodes = -1; }).ends_with("nodes, not -1"));
  CHECK(RefusalOf([](auto& p) { p.offsets.clear(); }) == "offsets is NULL");
  CHECK(RefusalOf([](auto& p) { p.targets.clear(); }) == "targets is NULL");
  CHECK(RefusalOf([](auto& p) { p.clusters.clear(); }) == "clusters is NULL");
  CHECK(RefusalOf([](auto& p) { p.options[LOCKSTEP_OPTION_BASE] = 0; }) ==
        "the offsets start with 1, but LOCKSTEP_OPTION_BASE is 0");
  CHECK(RefusalOf([](auto& p) { p.offsets[2] = 1; }) ==
        "offset 3 is below the one before it");
  CHECK(RefusalOf([](auto& p) { p.targets[0] = 0; }) ==
        "target 1 is 0, but the graph has 3 nodes, numbered from 1");
  CHECK(RefusalOf([](auto& p) {
          p.targets[3] = 4;
        }).starts_with("target 4 is 4"));
  CHECK(RefusalOf([](auto& p) {
          p.targets[1] = std::numeric_limits<int64_t>::min();
        }).starts_with("target 2 is -9"));
  CHECK(RefusalOf([](auto& p) { p.scores[2] = std::nan(""); }) ==
        "the score of node 3 is not finite");
  CHECK(RefusalOf([](auto& p) {
          p.options[LOCKSTEP_OPTION_K] = 0;
        }).starts_with("LOCKSTEP_OPTION_K must be from 1"));
  CHECK(RefusalOf([](auto& p) {
          p.options.back() = 5;
        }).starts_with("the options have 5 at position 15"));
  CHECK(RefusalOf([](auto& p) {
          p.options[LOCKSTEP_OPTION_K] = p.options[LOCKSTEP_OPTION_COMPACT] = 1;
        }).starts_with("LOCKSTEP_OPTION_COMPACT needs"));
}

}  // namespace
}  // namespace lockstep::testing
