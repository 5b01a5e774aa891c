// Each broken rule of the model is an error that names the place.

#include <atomic>
#include <string>

#include <doctest/doctest.h>

#include <lockstep/engine/base/parallel.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

struct Pair {
  uint32_t count;
  int32_t change;
};

// In step 2, the nodes from ID 70 on do the deed.
template <class MessageType, class Deed>
struct Culprit {
  using Message = MessageType;
  Deed deed;
  auto widths(const Knowledge& /*known*/) const { return Widths(10, 4); }
  uint64_t max_bits(const Knowledge& /*known*/) const { return 50; }
  void Step(auto& node) const {
    if (node.step() == 0) node.WakeAt(2);
    if (node.step() == 2 && node.id() >= 70) deed(node);
  }
};

// What the error says after the place, which it must name.
template <class Message, class Deed>
std::string Charge(Deed deed, const Schedule& schedule = {.budget = 3},
                   uint64_t bandwidth = 20) {
  const Graph graph = Generated("cycle:1000");
  std::string error;
  WithThreads(4, [&] {
    TestNetwork test(graph,
                     {.bandwidth = bandwidth, .tuning = {.parallel_work = 0}});
    error = FailureOf([&] {
      test.net.Phase("before", 10, [] {});
      const Scope outer = test.net.Phase("outer");
      test.net.Run("inner", Culprit<Message, Deed>{deed}, schedule);
    });
  });
  const std::string place =
      "FAILED_PRECONDITION: phase 'outer/inner', round 12: node '70' ";
  return error.starts_with(place) ? error.substr(place.size()) : error;
}

TEST_CASE("messages of fixed fields") {
  const auto send = [](Pair pair) {
    return [pair](auto& node) { node.Broadcast(pair); };
  };
  CHECK(Charge<Pair>(send({1023, -8})) == "OK");
  CHECK(Charge<Pair>(send({0, 7}), {.budget = 3}, 14) == "OK");
  CHECK(Charge<Pair>(send({0, 0}), {.budget = 3}, 13) ==
        "sends a message of 14 bits, but the bandwidth is 13");
  CHECK(Charge<Pair>(send({1024, 0})) ==
        "puts the value 1024 in a field of 10 bits (field 1)");
  CHECK(Charge<Pair>(send({0, 8})).ends_with("field of 4 bits (field 2)"));
  CHECK(Charge<Pair>(send({0, -9})).ends_with("field of 4 bits (field 2)"));
  CHECK(Charge<Pair>(send({0, 0}), {.budget = 2}) ==
        "sends after the phase's budget is used up");
}

TEST_CASE("payloads") {
  const auto send = [](uint64_t value, uint64_t width) {
    return [=](auto& node) { node.Send(1, node.Compose().Put(value, width)); };
  };
  CHECK(Charge<Payload>(send(1, 20)) == "OK");
  CHECK(Charge<Payload>(send(1, 21)) ==
        "sends a message of 21 bits, but the bandwidth is 20");
  CHECK(Charge<Payload>(send(1, 51), {.budget = 3, .fragment = true}, 64) ==
        "sends a message of 51 bits, but the program declares at most 50");
  CHECK(Charge<Payload>(send(8, 3)) == "puts the value 8 in a field of 3 bits");
  CHECK(Charge<Payload>(send(0, 0)) == "sends an empty payload");
  CHECK(Charge<Payload>(send(0, 1), {.budget = 2}) ==
        "sends after the phase's budget is used up");
}

TEST_CASE("ports") {
  // kNoPort stands for a broadcast.
  const auto send = [](Port first, Port second) {
    return [=](auto& node) {
      for (const Port port : {first, second}) {
        port == kNoPort ? node.Broadcast({}) : node.Send(port, {});
      }
    };
  };
  CHECK(Charge<Pair>(send(1, 0)) == "OK");
  CHECK(Charge<Pair>(send(1, 1)) == "sends twice on port 1");
  CHECK(Charge<Pair>(send(0, kNoPort)) == "sends twice on port 0");
  CHECK(Charge<Pair>(send(kNoPort, 1)) == "sends twice on port 1");
  CHECK(Charge<Pair>(send(kNoPort, kNoPort)) == "sends twice on port 1");
  CHECK(Charge<Pair>(send(0, 2)) == "sends on port 2, but has only 2 ports");
}

TEST_CASE("alarms and a program's own conditions") {
  const auto wake = [](uint64_t step) {
    return [step](auto& node) { node.WakeAt(step); };
  };
  CHECK(Charge<Beep>(wake(3)) == "OK");
  CHECK(Charge<Beep>(wake(4)) ==
        "sets an alarm for step 4, past the budget of 3");
  CHECK(Charge<Beep>(wake(2)) ==
        "sets an alarm for step 2, which is not in the future");
  CHECK(Charge<Beep>(wake(3), {})
            .ends_with("node '0' waits for ever: a phase without a budget must "
                       "halt every node"));
  CHECK(Charge<Beep>([](auto& node) { node.Require(false, "is lost"); }) ==
        "is lost");
}

struct SendsSilence {
  using Message = uint8_t;
  using Reduction = Minimum<Message>;
  auto widths(const Knowledge& /*known*/) const { return Widths(8); }
  void Step(auto& node) const { node.Broadcast(255); }
};

struct Chatter {
  using Message = Beep;
  void Step(auto& node) const {
    if (node.step() < 5) node.Broadcast({});
  }
};

TEST_CASE("budgets, limits and cancelling") {
  const Graph graph = Generated("path:3");
  const auto run = [&](Supervision supervision, const auto& body) {
    TestNetwork test(graph, {.supervision = std::move(supervision)});
    return FailureOf([&] { body(test.net); });
  };
  const auto chat = [](Network& net) {
    net.Run("chat", Chatter{}, {.budget = 9});
  };

  CHECK(run({},
            [&](Network& net) { net.Phase("tight", 8, [&] { chat(net); }); }) ==
        "FAILED_PRECONDITION: phase 'tight', round 9: took 9 rounds, but its "
        "budget is 8");
  CHECK(run({}, [](Network& net) {
          net.Run("min", SendsSilence{}, {.budget = 1});
        }).ends_with("keeps for silence"));
  CHECK(run({.max_rounds = 5}, chat) == "OK");
  CHECK(
      run({.max_rounds = 4}, chat)
          .starts_with("RESOURCE_EXHAUSTED: the run needs more than 4 rounds"));
  CHECK(
      run({}, [](Network& net) {
        for (int i = 0; i < 2; ++i) net.Phase("long", uint64_t{1} << 63, [] {});
      }) == "RESOURCE_EXHAUSTED: the number of rounds does not fit in 64 bits");

  std::atomic<bool> cancel = false;
  CHECK(run({.on_round = [&](const ActiveRound&) { cancel = true; },
             .cancel = &cancel},
            chat)
            .starts_with("CANCELLED"));
}

}  // namespace
}  // namespace lockstep::testing
