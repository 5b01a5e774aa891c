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
  const Contender luby = OnPower("luby", 2);
  for (const char* graph : {kGrid, kCube, kRandom, kSkewed}) {
    for (const size_t threads : {1, 2}) {
      const auto compare = [&](const Contender& subject,
                               const Contender& floor) {
        all.push_back({{subject, graph, threads}, {floor, graph, threads}});
      };
      if (const auto kokkos = KokkosPeer()) {
        all.push_back({{luby, graph, threads}, {*kokkos, graph, 1}});
        all.push_back({{LibraryLuby(), graph, threads}, {*kokkos, graph, 1}});
      }
      for (const uint64_t k : {1, 2, 3}) {
        compare(OnPower("luby", k), BareLubyLoop(k));
        all.push_back(
            {{OnPower("luby", k), graph, threads}, {GreedyLoop(k), graph, 1}});
      }
      compare(Plugin("flood"), BareFloodLoop());
      compare(bfs, BareBfsLoop());
    }
    all.push_back({{luby, graph, 1}, {VectorLubyLoop(), graph, 1}});
    // The projection against what it predicts, and then as a speed-up.
    all.push_back({{Projected(luby, 2), graph, 1}, {luby, graph, 2}});
    for (const size_t cores : {8, 64}) {
      all.push_back({{luby, graph, 1}, {Projected(luby, cores), graph, 1}});
    }
  }
  for (const char* graph : {kGrid, kCube, kRandom, kSkewed}) {
    const auto compare = [&](const Contender& subject,
                             const Contender& reference) {
      all.push_back({{subject, graph, 2}, {reference, graph, 2}});
    };
    if (const auto kokkos = KokkosCoarsenPeer()) {
      all.push_back({{OnPower("aggregate", 2), graph, 2}, {*kokkos, graph, 1}});
    }
    compare(ScoredAggregate(), luby);
    compare(PortExchange(1), BareExchangeLoop());
    compare(PortExchange(16), BareExchangeLoop());
    compare(OnPower("beeping-mis", 1), OnPower("luby", 1));
    compare(OnPower("beeping-mis", 2), luby);
    compare(OnPower("power-mis", 2), luby);
    compare(OnPower("digit-ruling", 2), luby);
    compare(Plugin("beta-ruling", {{"k", "2"}, {"beta", "3"}}), luby);
    compare(Plugin("broadcast"), Plugin("bfs"));
    compare(OnPower("sparsify", 2), luby);
  }
  const auto against_luby = [&](const Contender& subject, const char* graph) {
    all.push_back({{subject, graph, 2}, {luby, graph, 2}});
  };
  const auto on_spanning_trees = [](const char* k) {
    return Plugin("det-ruling", {{"k", k}, {"no-decompose", "true"}});
  };
  against_luby(Plugin("rounding-mis"), kGrid);
  against_luby(Plugin("bfs"), kGrid);
  against_luby(on_spanning_trees("2"), kGrid);
  against_luby(on_spanning_trees("3"), kGrid);
  against_luby(on_spanning_trees("2"), kSkewed);
  against_luby(OnPower("decompose", 2), kGrid);
  for (const char* graph : {kGrid, kThinRandom, kSkewed}) {
    against_luby(OnPower("det-ruling", 2), graph);
    against_luby(OnPower("det-ruling", 3), graph);
  }
  // So many steps leave about 1% of the nodes.
  against_luby(Plugin("power-mis", {{"k", "2"}, {"pre-steps", "13"}}), kGrid);
  // For the memory on many threads.
  for (const Contender& call :
       {LibraryLuby(), LibraryPowerMis(), LibraryDetRuling()}) {
    all.push_back({{call, kRandom, 64}, {call, kRandom, 2}});
  }
  // Ten times the size. A ratio's growth is that of our time per message, over
  // the bare loop's.
  for (const char* graph : {"grid:3162x3162", "gnm:n=1e7,m=8e7"}) {
    all.push_back(
        {{OnPower("luby", 2), graph, 2}, {BareLubyLoop(2), graph, 2}});
    all.push_back({{bfs, graph, 2}, {BareBfsLoop(), graph, 2}});
  }
  all.push_back({{bfs, "path:1000000", 2}, {bfs, kGrid, 2}});
  for (const char* graph : {kSkewed, "rmat:scale=23,factor=20"}) {
    all.push_back({{EdgeListLoader(), graph, 2}, {WordCount(), graph, 1}});
  }
  // Short texts, long texts, and integers beyond 32 bits.
  for (const char* prefix : {"n", "protein-id-", "9000000000"}) {
    all.push_back(
        {{EdgeListLoader(prefix), kRandom, 2}, {EdgeListLoader(), kRandom, 2}});
  }
  return all;
}

}  // namespace lockstep::suite
