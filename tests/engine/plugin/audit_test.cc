// Each way to cheat fails the audit for its own cause, and the honest form of
// the same algorithm passes.
#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <utility>

#include <doctest/doctest.h>

#include <lockstep/engine/audit/audit.h>
#include <lockstep/engine/audit/compare.h>
#include <lockstep/engine/audit/recorder.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

using audit::Cause;
using RunFunction = decltype(Algorithm::run);

audit::Report Audited(RunFunction run) {
  return audit::Audit({.name = "suspect",
                       .guarantee = [](const Input&) { return Figures{}; },
                       .run = run,
                       .verify = [](const Evidence&) { return Verdict{}; }},
                      {.pairs = 37, .nodes = 64});
}

// -1 if the audit passes.
int CauseOf(RunFunction run) {
  const audit::Report report = Audited(run);
  if (!report.failed) return -1;
  REQUIRE(report.failed->error.ToString() == "OK");
  return static_cast<int>(report.failed->finding.value().cause);
}
bool Passes(RunFunction run) { return CauseOf(run) == -1; }
bool FailsFor(Cause cause, RunFunction run) {
  const int found = CauseOf(run);
  if (found != static_cast<int>(cause)) MESSAGE("the cause is ", found);
  return found == static_cast<int>(cause);
}

// Tells the neighbours a value.
struct Tell {
  using Message = uint32_t;
  auto widths(const Knowledge& /*known*/) const { return Widths(32); }
  void Step(auto& node, uint32_t value) const {
    if (node.step() == 0) node.Broadcast(value);
  }
};

Output TellAll(Network& net, const PerNode<uint32_t>& values,
               Rounds budget = 1) {
  net.Run("tell", Tell{}, {.budget = budget}, values);
  return {};
}
Output Greet(Network& net) {
  return TellAll(net, PerNode<uint32_t>(net.size()));
}

PerNode<uint32_t> Degrees(Network& net) {
  PerNode<uint32_t> degrees(net.size());
  net.Local(
      "degree", nullptr,
      [](auto& node, uint32_t& degree) { degree = node.degree(); }, degrees);
  return degrees;
}

// A node beeps once for each of its edges, and is then done.
struct CountDown {
  using Message = Beep;
  void Step(auto& node, uint32_t& left, Flag undecided) const {
    if (node.step() != 0) return;
    node.Broadcast({});
    if (left <= 1) node.SetOutput(undecided, false);
    --left;
  }
};

struct Countdown {
  explicit Countdown(Network& network)
      : net(network), left(Degrees(net)), undecided(NodeSet::All(net.size())) {}
  bool Once() {
    net.Run("count", CountDown{}, {.budget = 1, .participants = &undecided},
            left, undecided);
    return !undecided.Empty();
  }
  void UntilAllAreDone() {
    while (Once()) {
    }
  }
  Network& net;
  PerNode<uint32_t> left;
  NodeSet undecided;
};

TEST_CASE("a loop that ends when all are done may only come last") {
  CHECK(Passes([](Network& net, const Input&) {
    Countdown(net).UntilAllAreDone();
    return Output{};
  }));
  CHECK(Passes([](Network& net, const Input& input) -> Output {
    Countdown(net).UntilAllAreDone();
    return {.set = net.Publish(input.subset)};
  }));
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input&) {
    Countdown(net).UntilAllAreDone();
    return Greet(net);
  }));
  CHECK(Passes([](Network& net, const Input&) {
    net.Phase("loop", net.knowledge().max_degree + 1,
              [&] { Countdown(net).UntilAllAreDone(); });
    return Greet(net);
  }));
}

TEST_CASE("a phase may not be skipped because nobody needs it") {
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input&) {
    Countdown countdown(net);
    for (int i = 0; i < 3 && countdown.Once(); ++i) {
    }
    return Greet(net);
  }));
}

// Each node halts in the step of its degree, or all in step 3.
struct Linger {
  using Message = Beep;
  bool together;
  void Step(auto& node) const {
    const uint64_t end = together ? 3 : node.degree();
    if (node.step() == end) return node.Halt();
    node.WakeAt(end);
  }
};

// Isolated nodes halt at once, and the others in step 3.
struct LingerByComponent {
  using Message = Beep;
  void Step(auto& node) const {
    if (node.degree() == 0 || node.step() == 3) return node.Halt();
    node.WakeAt(3);
  }
};

TEST_CASE("before another phase, a component halts in one step") {
  CHECK(Passes([](Network& net, const Input&) {
    net.Run("linger", Linger{false}, {});
    return Output{};
  }));
  CHECK(FailsFor(Cause::kUnevenHalt, [](Network& net, const Input&) {
    net.Run("linger", Linger{false}, {});
    return Greet(net);
  }));
  CHECK(Passes([](Network& net, const Input&) {
    net.Run("linger", LingerByComponent{}, {});
    return Greet(net);
  }));
  // The nodes outside the subset cannot know whether the phase takes any time.
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input&) {
    const PerNode<uint32_t> degrees = Degrees(net);
    NodeSet hubs(net.size());
    net.Local(
        "hubs", nullptr,
        [](auto&, uint32_t degree, Flag hub) { hub = degree > 4; }, degrees,
        hubs);
    net.Run("linger", Linger{true}, {.participants = &hubs});
    return Greet(net);
  }));
  // A phase that ends everywhere at once excuses nothing after it.
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input&) {
    net.Run("linger", Linger{true}, {});
    Countdown(net).UntilAllAreDone();
    return Greet(net);
  }));
}

TEST_CASE("time counts on from where a phase has ended itself") {
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input&) {
    net.Run("linger", LingerByComponent{}, {});
    Countdown(net).UntilAllAreDone();
    return Greet(net);
  }));
  CHECK(FailsFor(Cause::kBudget, [](Network& net, const Input& input) {
    net.Run("linger", LingerByComponent{}, {});
    return TellAll(net, Degrees(net), input.subset.Count() + 1);
  }));
}

TEST_CASE("to keep time by component excuses no barrier within one") {
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input&) {
    net.KeepTimeByComponent();
    Countdown(net).UntilAllAreDone();
    return Greet(net);
  }));
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input& input) {
    net.KeepTimeByComponent();
    TellAll(net, Degrees(net), input.subset.Count() + 1);
    return Greet(net);
  }));
  // An isolated node knows that it is alone, and the others that they are not.
  const audit::Report honest = Audited([](Network& net, const Input&) {
    net.KeepTimeByComponent();
    const PerNode<uint32_t> degrees = Degrees(net);
    TellAll(net, degrees, std::ranges::max(degrees.Collect()) == 0 ? 1 : 5);
    return Greet(net);
  });
  CHECK(!honest.failed);
  CHECK(honest.connected_pairs == 19);
  CHECK(honest.timed_phases == std::set<std::string>{"tell"});
}

TEST_CASE("a phase counts as checked only if its timing was compared") {
  const Algorithm late = {.name = "late",
                          .run = [](Network& net, const Input&) {
                            const PerNode<uint32_t> degrees = Degrees(net);
                            net.Run("first", Tell{}, {.budget = 1}, degrees);
                            net.KeepTimeByComponent();
                            return Greet(net);
                          }};
  const audit::Report once = audit::Audit(late, {.pairs = 1});
  CHECK(once.sending_phases == std::set<std::string>{"first", "tell"});
  // No connected graph has so low a degree.
  const audit::Report sparse =
      audit::Audit(late, {.run = {.known_degree = 1}, .pairs = 12});
  CHECK(!sparse.failed);
  CHECK(sparse.timed_phases == std::set<std::string>{"first"});
}

TEST_CASE("a budget around a phase lets its nodes halt as they like") {
  CHECK(Passes([](Network& net, const Input&) {
    net.Phase("outer", 1000, [&] { net.Run("linger", Linger{false}, {}); });
    return Greet(net);
  }));
  CHECK(FailsFor(Cause::kBarrier, [](Network& net, const Input&) {
    net.Phase("outer", 1000, [&] {
      net.Run("linger", Linger{false}, {});
      net.KeepTimeByComponent();
    });
    Countdown(net).UntilAllAreDone();
    return Greet(net);
  }));
}

TEST_CASE("the rest of a Repeat must be silent") {
  CHECK(Passes([](Network& net, const Input&) {
    Countdown countdown(net);
    net.Repeat(1'000'000, [&](uint64_t) { return countdown.Once(); });
    return Greet(net);
  }));
  CHECK(FailsFor(Cause::kLoudRest, [](Network& net, const Input&) {
    Countdown countdown(net);
    net.Repeat(100, [&](uint64_t i) { return countdown.Once() && i < 2; });
    return Output{};
  }));
  // A body may refuse to run again.
  CHECK(Passes([](Network& net, const Input&) {
    Countdown countdown(net);
    net.Repeat(1000, [&](uint64_t) {
      return !countdown.undecided.Empty() && countdown.Once();
    });
    return Greet(net);
  }));
  // Only the last of very many iterations speaks.
  CHECK(FailsFor(Cause::kLoudRest, [](Network& net, const Input&) {
    net.Repeat(1'000'000, [&](uint64_t i) {
      net.Phase("maybe", 1, [&] {
        if (i == 999'999) Greet(net);
      });
      return false;
    });
    return Output{};
  }));
}

TEST_CASE("budgets come from common knowledge") {
  CHECK(Passes([](Network& net, const Input&) {
    return TellAll(net, Degrees(net), net.knowledge().max_degree + 1);
  }));
  CHECK(FailsFor(Cause::kBudget, [](Network& net, const Input&) {
    const PerNode<uint32_t> degrees = Degrees(net);
    return TellAll(net, degrees, std::ranges::max(degrees.Collect()) + 1);
  }));
  CHECK(FailsFor(Cause::kBudget, [](Network& net, const Input&) {
    return TellAll(net, Degrees(net), CeilLog2(net.size()));
  }));
  CHECK(FailsFor(Cause::kBudget, [](Network& net, const Input& input) {
    net.Phase("wait", input.subset.Count(), [] {});
    return Output{};
  }));
  CHECK(FailsFor(Cause::kBudget, [](Network& net, const Input&) {
    net.Repeat(Degrees(net).Collect()[0], [](uint64_t) { return true; });
    return Output{};
  }));
}

// Reads the state of the node whose index is its own ID + 1.
struct Peek {
  using Message = uint32_t;
  const PerNode<uint32_t>* states;
  auto widths(const Knowledge& /*known*/) const { return Widths(32); }
  void Step(auto& node) const {
    const auto all = states->Collect();
    if (node.step() == 0) node.Broadcast(all[(node.id() + 1) % 64]);
  }
};

TEST_CASE("no value travels outside the messages") {
  CHECK(FailsFor(Cause::kLeak, [](Network& net, const Input&) {
    uint32_t sum = 0;
    PerNode<uint32_t> sums(net.size());
    net.Local(
        "capture", nullptr,
        [&](auto& node, uint32_t& own) { own = sum += node.degree(); }, sums);
    return TellAll(net, sums);
  }));
  CHECK(FailsFor(Cause::kLeak, [](Network& net, const Input&) {
    const PerNode<uint32_t> degrees = Degrees(net);
    net.Run("peek", Peek{&degrees}, {.budget = 1});
    return Output{};
  }));
  CHECK(FailsFor(Cause::kLeak, [](Network& net, const Input&) {
    PerNode<uint32_t> degrees = Degrees(net);
    degrees.Collect()[40] = degrees.Collect()[3];
    return TellAll(net, degrees);
  }));
  // Straight into the output, and late enough to have crossed any component.
  CHECK(FailsFor(Cause::kLeak, [](Network& net, const Input&) {
    const uint32_t largest = std::ranges::max(Degrees(net).Collect());
    net.Phase("wait", 1000, [] {});
    NodeSet hubs(net.size());
    net.Local(
        "hubs", nullptr,
        [&](auto& node, Flag hub) {
          node.SetOutput(hub, node.degree() == largest);
          node.ConfirmOutput();
        },
        hubs);
    return Output{.set = hubs};
  }));
}

TEST_CASE("a finding names the node, the round and the phase") {
  const audit::Report report = Audited([](Network& net, const Input&) {
    PerNode<uint32_t> degrees = Degrees(net);
    const auto all = degrees.Collect();
    std::rotate(all.begin(), all.begin() + 1, all.begin() + 64);
    return TellAll(net, degrees);
  });
  REQUIRE(report.failed.has_value());
  const audit::Finding& finding = report.failed->finding.value();
  CHECK(finding.phase == "tell");
  CHECK(finding.round == 0);
  CHECK(report.failed->pair.distances[finding.node] > 0);
  CHECK(report.failed->pair.distances[(finding.node + 1) % 64] == 0);
}

// A wave from the nodes of high degree, which should move one hop a round.
struct Wave {
  using Message = Beep;
  void Step(auto& node, Flag reached) const {
    if (reached || (node.step() == 0 && node.degree() <= 4)) return;
    reached = true;
    node.Broadcast({});
  }
};

TEST_CASE("a node may differ in round d, and no sooner") {
  CHECK(Passes([](Network& net, const Input&) {
    NodeSet reached(net.size());
    net.Run("wave", Wave{}, {.budget = net.knowledge().nodes}, reached);
    return Output{};
  }));
  // Node 1 is 3 hops from a difference, and sends in round 2 or 3.
  for (const uint64_t round : {2, 3}) {
    const Graph graph = Generated("path:2");
    const std::vector<uint64_t> distances = {0, 3};
    audit::Transcripts runs;
    for (size_t side = 0; side < 2; ++side) {
      audit::Recorder recorder(graph, distances);
      Setup setup;
      recorder.Attach(setup.supervision);
      TestNetwork test(graph, setup);
      test.net.Phase("wait", round, [] {});
      TellAll(test.net, PerNode<uint32_t>(2, side == 0 ? 5 : 6));
      runs[side] = recorder.transcript();
    }
    std::set<std::string> timed;
    CHECK(audit::Compare(runs, distances, false, timed).has_value() ==
          (round == 2));
  }
}

void Toss(Network& net, PerNode<uint32_t>& coins) {
  net.Local(
      "toss", nullptr,
      [](auto& node, uint32_t& coin) {
        coin = static_cast<uint32_t>(node.random().Bits(32));
      },
      coins);
  TellAll(net, coins);
}

TEST_CASE("a loop draws fresh numbers, and only from the nodes' streams") {
  CHECK(Passes([](Network& net, const Input&) {
    PerNode<uint32_t> coins(net.size());
    for (uint64_t i = 0; i < 3; ++i) {
      const Scope iteration = net.Iteration(i);
      Toss(net, coins);
    }
    return Output{};
  }));
  // It would never end.
  CHECK(FailsFor(Cause::kRepeatedDraws, [](Network& net, const Input&) {
    PerNode<uint32_t> coins(net.size());
    while (coins.Collect()[0] != 1) Toss(net, coins);
    return Output{};
  }));
  CHECK(FailsFor(Cause::kUnrepeatable, [](Network& net, const Input&) {
    static uint32_t runs = 0;
    return TellAll(net, PerNode<uint32_t>(net.size(), ++runs));
  }));
}

// After nine silent steps, outputs the node's own degree.
struct Ponder {
  using Message = Beep;
  bool timed;
  void Step(auto& node, uint32_t& answer) const {
    if (node.step() == 0) return node.WakeAt(9);
    if (timed) return node.SetOutput(answer, node.degree());
    answer = node.degree();
  }
};

template <bool kTimed, bool kCopied>
Output Pondered(Network& net, const Input& /*input*/) {
  PerNode<uint32_t> answers(net.size());
  net.Run("ponder", Ponder{kTimed}, {.budget = 9}, answers);
  Output output;
  output.columns.push_back({"answer", Column::Kind::kNumber,
                            kCopied
                                ? Buffer<uint32_t>::CopyOf(answers.Collect())
                                : std::move(answers).Release()});
  return output;
}

// Notes whether a neighbour is a leaf.
struct HearLeaves {
  using Message = Beep;
  bool timed;
  void Step(auto& node, Flag heard) const {
    if (node.step() == 0 && node.degree() == 1) node.Broadcast({});
    if (node.has_mail() && timed) node.SetOutput(heard, true);
    if (node.has_mail()) heard = true;
  }
};

template <bool kTimed, bool kConfirmed>
Output FarFromLeaves(Network& net, const Input& /*input*/) {
  NodeSet heard(net.size());
  net.Run("leaves", HearLeaves{kTimed}, {.budget = 1}, heard);
  const NodeSet rest = NodeSet::All(net.size()) - heard;
  if (kConfirmed) {
    net.Local("rest", &rest, [](auto& node) { node.ConfirmOutput(); });
  }
  return {.set = rest};
}

TEST_CASE("outputs are written with SetOutput") {
  CHECK(Passes(Pondered<true, false>));
  CHECK(Passes(Pondered<true, true>));
  CHECK(FailsFor(Cause::kUntimedOutput, Pondered<false, false>));
  CHECK(FailsFor(Cause::kUntimedOutput, Pondered<false, true>));
  CHECK(Passes(FarFromLeaves<true, false>));
  CHECK(FailsFor(Cause::kUntimedOutput, FarFromLeaves<false, false>));
}

// Hubs in the subset beep, and their neighbours output that.
struct Alarm {
  using Message = Beep;
  void Step(auto& node, bool member, Flag near) const {
    if (node.step() == 0 && member && node.degree() > 8) node.Broadcast({});
    if (node.has_mail()) node.SetOutput(near, true);
  }
};

template <bool kConfirmed>
Output NearSubset(Network& net, const Input& input) {
  NodeSet near(net.size());
  net.Run("alarm", Alarm{}, {.budget = 1}, input.subset, near);
  if (kConfirmed) {
    net.Local("sure", nullptr, [](auto& node) { node.ConfirmOutput(); });
  }
  return {.set = near};
}

TEST_CASE("a run that ends before its outputs are sure earns a remark") {
  const audit::Report hasty = Audited(NearSubset<false>);
  CHECK(!hasty.failed);
  CHECK(hasty.only_stable);
  CHECK(!Audited(NearSubset<true>).only_stable);
}

TEST_CASE("the pairs have long cones, other components, and all the orders") {
  uint64_t longest = 0;
  int apart = 0;
  std::array<int, 3> orders = {};
  for (uint64_t index = 1; index <= 60; ++index) {
    const audit::GraphPair pair =
        audit::MakePair({200, 210, 5, true, {7}}, 1, index);
    ++orders[static_cast<size_t>(pair.id_order)];
    for (size_t side = 0; side < 2; ++side) {
      CHECK(pair.graphs[side].max_degree() <= 5);
      CHECK(pair.graphs[side].nodes() <= 210);
      CHECK((!pair.subsets[side] || pair.subsets[side]->Contains(7)));
    }
    for (const uint64_t distance : pair.distances) {
      apart += distance == audit::kApart ? 1 : 0;
      if (distance != audit::kApart) longest = std::max(longest, distance);
    }
  }
  CHECK(longest >= 140);
  CHECK(apart > 0);
  CHECK(std::ranges::min(orders) > 0);
}

}  // namespace
}  // namespace lockstep::testing
