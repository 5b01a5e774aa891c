// Calls from a host that has tasks, threads and children of its own.
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

#include <doctest/doctest.h>
#include <tbb/global_control.h>
#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/lockstep.h>

namespace lockstep::testing {
namespace {

// Every call of the library, on a graph that is large enough for threads.
std::vector<uint64_t> Answers(size_t threads = 0) {
  constexpr int kNodes = 100'000;
  std::vector<int> offsets = {0};
  std::vector<int> targets;
  for (int node = 0; node < kNodes; ++node) {
    targets.push_back((node + 1) % kNodes);
    offsets.push_back(node + 1);
  }
  const Graph ring = GraphFromCsr(offsets, targets).value();
  const auto set = MaximalIndependentSet(ring, 2, {.threads = threads}).value();
  const auto clusters = Aggregate(ring, 2, {.threads = threads}).value();
  std::vector<uint64_t> answers = {ring.edges(), set.costs.messages,
                                   CoarseGraph(ring, clusters).value().edges()};
  answers.insert(answers.end(), set.members.begin(), set.members.end());
  return answers;
}

TEST_CASE("a cancelled task group changes no answer, whenever that happens") {
  const auto right = Answers();
  REQUIRE(right[0] == 100'000);
  for (const int microseconds : {0, 300, 1000, 3000, 10'000}) {
    tbb::task_group group;
    std::vector<uint64_t> got;
    group.run_and_wait([&] {
      if (microseconds == 0) group.cancel();
      std::thread canceller([&] {
        std::this_thread::sleep_for(std::chrono::microseconds(microseconds));
        group.cancel();
      });
      got = Answers();
      canceller.join();
    });
    CHECK((got == right));
  }
}

TEST_CASE("a sibling task that throws changes no answer") {
  const tbb::global_control two(tbb::global_control::max_allowed_parallelism,
                                2);
  std::atomic<bool> started = false;
  std::vector<uint64_t> got;
  const auto thrower = [&] {
    while (!started) std::this_thread::yield();
    throw std::runtime_error("the host's own");
  };
  const auto caller = [&] {
    started = true;
    got = Answers();
  };
  tbb::task_arena(2).execute([&] {
    CHECK_THROWS_WITH(tbb::parallel_invoke(thrower, caller), "the host's own");
  });
  CHECK((got == Answers()));
}

TEST_CASE("a child that is forked during a call runs, and says on one thread") {
  const auto right = Answers();
  const Graph small = Generate("path:9").value();
  std::atomic<bool> done = false;
  std::thread busy([&] {
    while (!done) Answers(4);
  });
  for (int i = 0; i < 10; ++i) {
    const pid_t child = fork();
    if (child == 0) {
      alarm(60);
      const auto run =
          RunAlgorithm(**FindAlgorithm("luby"), small, {.threads = 4});
      _exit(Answers(4) == right && run->threads == 1 ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    CHECK(status == 0);
  }
  done = true;
  busy.join();
}

const Registration kOwnColor({.name = "color", .summary = "the host's own"});

TEST_CASE(
    "a host's plugin hides a younger built-in, but not from the library") {
  CHECK(FindAlgorithm("color").value()->summary == "the host's own");
  CHECK(std::ranges::count(Algorithms(), "color", &Algorithm::name) == 1);
  CHECK(Color(Generate("path:9").value(), 1).ok());
}

TEST_CASE("an error names its option as C++ spells it") {
  const Graph path = Generate("path:9").value();
  const absl::Status status =
      MaximalIndependentSet(path, 1, {.known_nodes = 3}).status();
  CHECK(OptionOf(status) == "known-n");
  CHECK(std::string(status.message()).starts_with("known_nodes"));
}

}  // namespace
}  // namespace lockstep::testing
