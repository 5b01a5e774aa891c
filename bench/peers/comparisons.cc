#include <lockstep/bench/peers/comparisons.h>
#include <lockstep/bench/peers/contenders.h>
#include <lockstep/bench/peers/solvers.h>
#include <lockstep/bench/suite/plugins.h>

namespace lockstep::suite {
namespace {

constexpr const char* kGrid = "grid:1000x1000";
constexpr const char* kCube = "grid:100x100x100";
constexpr const char* kRandom = "gnm:n=1e6,m=8e6";
constexpr const char* kThinRandom = "gnm:n=1e6,m=4e6";
constexpr const char* kSkewed = "rmat:scale=20,factor=16";

Contender OnPower(const std::string& algorithm, uint64_t k) {
  return Plugin(algorithm, {{"k", std::to_string(k)}});
}

}  // namespace

std::vector<Comparison> Comparisons() {
  std::vector<Comparison> all = SolverComparisons();
  const Contender bfs = Plugin("bfs", {{"source", "0"}});
  for (const char* graph : {kGrid, kCube, kRandom, kSkewed}) {
    for (const size_t threads : {1, 2}) {
      const auto compare = [&](const Contender& subject,
                               const Contender& floor) {
        all.push_back(
            {{subject, graph, threads}, {floor, graph, threads}, 1.25});
      };
      if (const auto kokkos = KokkosPeer()) {
        all.push_back(
            {{OnPower("luby", 2), graph, threads}, {*kokkos, graph, 1}, 0.5});
        all.push_back({{LibraryLuby(), graph, threads},
                       {*kokkos, graph, 1},
                       threads == 1 ? 1.0 : 0.55});
      }
      for (const uint64_t k : {1, 2, 3}) {
        compare(OnPower("luby", k), BareLubyLoop(k));
        all.push_back(
            {{OnPower("luby", k), graph, threads}, {GreedyLoop(k), graph, 1}});
      }
      compare(Plugin("flood"), BareFloodLoop());
      compare(bfs, BareBfsLoop());
    }
  }
  for (const char* graph : {kGrid, kCube, kRandom, kSkewed}) {
    const auto compare = [&](const Contender& subject,
                             const Contender& reference,
                             std::optional<double> target) {
      all.push_back({{subject, graph, 2}, {reference, graph, 2}, target});
    };
    if (const auto kokkos = KokkosCoarsenPeer()) {
      all.push_back(
          {{OnPower("aggregate", 2), graph, 2}, {*kokkos, graph, 1}, 0.6});
    }
    compare(ScoredAggregate(), OnPower("luby", 2), 3);
    compare(PortExchange(1), BareExchangeLoop(), 1.5);
    compare(PortExchange(16), BareExchangeLoop(), 0.25);
    compare(OnPower("beeping-mis", 1), OnPower("luby", 1), 3);
    compare(OnPower("beeping-mis", 2), OnPower("luby", 2), 8);
    compare(OnPower("power-mis", 2), OnPower("luby", 2), 10);
    compare(Plugin("beta-ruling", {{"k", "2"}, {"beta", "3"}}),
            OnPower("luby", 2), 12);
    compare(Plugin("broadcast"), Plugin("bfs"), 4);
    compare(OnPower("sparsify", 2), OnPower("luby", 2),
            graph == kGrid     ? std::optional(30.0)
            : graph == kRandom ? std::optional(60.0)
                               : std::nullopt);
  }
  const auto against_luby = [&](const Contender& subject, const char* graph,
                                std::optional<double> target) {
    all.push_back(
        {{subject, graph, 2}, {OnPower("luby", 2), graph, 2}, target});
  };
  const auto on_spanning_trees = [](const char* k) {
    return Plugin("det-ruling", {{"k", k}, {"no-decompose", "true"}});
  };
  against_luby(Plugin("rounding-mis"), kGrid, 20);
  against_luby(Plugin("bfs"), kGrid, 12);
  against_luby(on_spanning_trees("2"), kGrid, 400);
  against_luby(on_spanning_trees("3"), kGrid, 400);
  against_luby(on_spanning_trees("2"), kSkewed, std::nullopt);
  against_luby(OnPower("decompose", 2), kGrid, 2000);
  against_luby(OnPower("det-ruling", 2), kGrid, 40);
  against_luby(OnPower("det-ruling", 2), kThinRandom, 60);
  against_luby(OnPower("det-ruling", 2), kSkewed, 120);
  for (const char* graph : {kGrid, kThinRandom, kSkewed}) {
    against_luby(OnPower("det-ruling", 3), graph, 120);
  }
  // So many steps leave about 1% of the nodes.
  against_luby(Plugin("power-mis", {{"k", "2"}, {"pre-steps", "13"}}), kGrid,
               25);
  // For the serial share on one thread, and the memory on many.
  for (const Contender& call :
       {LibraryLuby(), LibraryPowerMis(), LibraryDetRuling()}) {
    for (const size_t threads : {1, 64}) {
      all.push_back({{call, kRandom, threads}, {call, kRandom, 2}});
    }
  }
  // Ten times the size. A ratio's growth is that of our time per message, over
  // the bare loop's.
  for (const char* graph : {"grid:3162x3162", "gnm:n=1e7,m=8e7"}) {
    all.push_back(
        {{OnPower("luby", 2), graph, 2}, {BareLubyLoop(2), graph, 2}});
    all.push_back({{bfs, graph, 2}, {BareBfsLoop(), graph, 2}});
  }
  all.push_back({{bfs, "path:1000000", 2}, {bfs, kGrid, 2}, 10});
  for (const char* graph : {kSkewed, "rmat:scale=23,factor=20"}) {
    all.push_back({{EdgeListLoader(), graph, 2}, {WordCount(), graph, 1}, 1});
  }
  // Short texts, long texts, and integers beyond 32 bits.
  for (const char* prefix : {"n", "protein-id-", "9000000000"}) {
    all.push_back({{EdgeListLoader(prefix), kRandom, 2},
                   {EdgeListLoader(), kRandom, 2},
                   3});
  }
  return all;
}

}  // namespace lockstep::suite
