#include <bit>
#include <cmath>
#include <map>
#include <utility>

#include <absl/strings/str_cat.h>
#include <doctest/doctest.h>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/components.h>
#include <lockstep/engine/graph/families/geometric.h>
#include <lockstep/engine/graph/generators.h>

#include "tests/engine/graph/rows.h"
#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

// joined(a, b) is asked for a < b.
void CheckDefinition(const std::string& spec, int nodes,
                     absl::FunctionRef<bool(int, int)> joined) {
  CAPTURE(spec);
  std::vector<Edge> edges;
  for (int b = 0; b < nodes; ++b) {
    for (int a = 0; a < b; ++a) {
      if (!joined(a, b)) continue;
      edges.push_back({static_cast<NodeIndex>(a), static_cast<NodeIndex>(b)});
    }
  }
  CHECK(RowsOf(Generated(spec)) == NaiveRows(nodes, edges));
}

// Sorted, symmetric, and free of loops and repeats.
bool IsSimple(const Graph& graph) {
  std::vector<Edge> edges;
  for (NodeIndex v = 0; v < graph.nodes(); ++v) {
    for (const NodeIndex w : graph.neighbors(v)) edges.push_back({v, w});
  }
  return RowsOf(graph) == NaiveRows(graph.nodes(), edges);
}

TEST_CASE("structured families match their definitions") {
  CheckDefinition("path:1e1", 10, [](int a, int b) { return b == a + 1; });
  CheckDefinition("cycle:7", 7, [](int a, int b) { return (b - a) % 5 == 1; });
  CheckDefinition("star:6", 6, [](int a, int) { return a == 0; });
  CheckDefinition("dumbbell:3", 8,
                  [](int a, int b) { return b == 1 || a == b % 2; });
  CheckDefinition("dumbbell:0", 2, [](int, int) { return true; });
  CheckDefinition("clique:5", 5, [](int, int) { return true; });
  CheckDefinition("tree:12", 12,
                  [](int a, int b) { return (b + 1) / 2 == a + 1; });
  CheckDefinition("hypercube:4", 16, [](int a, int b) {
    return std::has_single_bit(static_cast<unsigned>(a ^ b));
  });
  for (const char* spec : {"path:0", "clique:0", "tree:0", "gnm:n=0,m=0"}) {
    CHECK(Generated(spec).nodes() == 0);
  }
  for (const char* spec :
       {"path:1", "star:1", "hypercube:0", "torus:1x1", "geometric:n=1,d=0"}) {
    CHECK(RowsOf(Generated(spec)) == Rows(1));
  }
}

TEST_CASE("grids and tori of every small shape are in row order") {
  for (int shape = 0; shape < 128; ++shape) {
    const int x = shape % 4 + 1;
    const int y = shape / 4 % 4 + 1;
    const int z = shape / 16 % 4 + 1;
    const bool torus = shape >= 64;
    const auto gap = [&](int a, int b, int side) {
      const int direct = std::abs(a % side - b % side);
      return torus ? std::min(direct, side - direct) : direct;
    };
    CheckDefinition(absl::StrCat(torus ? "torus:" : "grid:", x, "x", y, "x", z),
                    x * y * z, [&](int a, int b) {
                      return gap(a, b, z) + gap(a / z, b / z, y) +
                                 gap(a / z / y, b / z / y, x) ==
                             1;
                    });
  }
}

TEST_CASE("gnm has exactly m edges at every density") {
  for (const int n : {1, 2, 9, 10}) {
    for (int m = 0; m <= n * (n - 1) / 2; ++m) {
      CHECK(Generated(absl::StrCat("gnm:n=", n, ",m=", m)).edges() == m);
    }
  }
}

TEST_CASE("the degrees of gnm vary as in a uniform graph") {
  const Graph graph = Generated("gnm:n=2e4,m=1e5");
  double variance = 0;
  for (NodeIndex v = 0; v < graph.nodes(); ++v) {
    variance += std::pow(graph.degree(v) - 10.0, 2) / graph.nodes();
  }
  CHECK(variance == doctest::Approx(10).epsilon(0.05));
}

TEST_CASE("regular is simple and exactly regular at every density") {
  for (const int n : {1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 51}) {
    for (int d = 0; d < n; d += 1 + n % 2) {
      for (int seed = 0; seed < 8; ++seed) {
        const auto spec =
            absl::StrCat("regular:n=", n, ",d=", d, ",seed=", seed);
        CAPTURE(spec);
        const Graph graph = Generated(spec);
        CHECK(graph.max_degree() == d);
        CHECK(graph.arcs() == n * d);
        CHECK(IsSimple(graph));
      }
    }
  }
}

TEST_CASE("geometric joins the close points, and has the degree asked for") {
  for (const double degree : {0.0, 4.5, 60.0, 300.0, 990.0, 999.0}) {
    const auto spec = absl::StrCat("geometric:n=1000,seed=5,d=", degree);
    const double radius = GeometricRadius(1000, degree);
    CheckDefinition(spec, 1000, [&](int a, int b) {
      const Point p = GeometricPoint(5, a);
      const Point q = GeometricPoint(5, b);
      return std::hypot(p.x - q.x, p.y - q.y) < radius;
    });
    const double average = static_cast<double>(Generated(spec).arcs()) / 1000;
    CHECK(std::abs(average - degree) <= 0.3 * std::min(degree, 999 - degree));
  }
  const auto arcs = Generated("geometric:n=5e4,d=10").arcs();
  CHECK(static_cast<double>(arcs) == doctest::Approx(5e5).epsilon(0.01));
}

TEST_CASE("ba adds m edges per node, in proportion to degree") {
  const Graph graph = Generated("ba:n=3e4,m=3");
  double smallest = 0;
  for (NodeIndex v = 0; v < graph.nodes(); ++v) {
    const auto row = graph.neighbors(v);
    REQUIRE(std::lower_bound(row.begin(), row.end(), v) - row.begin() ==
            std::min(v, 3U));
    smallest += row.size() == 3 ? 1 : 0;
  }
  // A share 2 / (m + 2) keeps degree m. Uniform choices would leave 1 / 4.
  CHECK(smallest == doctest::Approx(12000).epsilon(0.03));
  CHECK(Generated("ba:n=30,m=29").edges() == 435);
}

TEST_CASE("rmat has the edges that its probabilities predict") {
  constexpr int kScale = 9;
  double expected = 0;
  for (unsigned a = 0; a < 1 << kScale; ++a) {
    for (unsigned b = 0; b < a; ++b) {
      const int both = std::popcount(a & b);
      const int one = std::popcount(a ^ b);
      const double chance = 2 * std::pow(0.05, both) * std::pow(0.19, one) *
                            std::pow(0.57, kScale - both - one);
      expected += 1 - std::pow(1 - chance, 100 << kScale);
    }
  }
  const Graph graph = Generated("rmat:scale=9,factor=100");
  CHECK(static_cast<double>(graph.edges()) ==
        doctest::Approx(expected).epsilon(0.015));
  // Before the relabelling, nodes 1, 2 and 4 were hubs too.
  CHECK(graph.degree(0) == graph.max_degree());
  CHECK(std::min({graph.degree(1), graph.degree(2), graph.degree(4)}) < 200);
}

TEST_CASE("gnp and sbm join each pair with its own probability") {
  CheckDefinition("gnp:n=9,p=1", 9, [](int, int) { return true; });
  CheckDefinition("gnp:n=9,p=0", 9, [](int, int) { return false; });
  CheckDefinition("sbm:n=10,blocks=3,p=1,q=0", 10,
                  [](int a, int b) { return a * 3 / 10 == b * 3 / 10; });
  CheckDefinition("sbm:n=10,blocks=3,p=0,q=1", 10,
                  [](int a, int b) { return a * 3 / 10 != b * 3 / 10; });
  // Within five standard deviations.
  CHECK(std::abs(static_cast<double>(Generated("gnp:n=2000,p=0.3").edges()) -
                 599'700) < 3300);
  const Graph graph = Generated("sbm:n=4000,blocks=2,p=0.01,q=0.001");
  double between = 0;
  for (NodeIndex v = 0; v < 2000; ++v) {
    for (const NodeIndex w : graph.neighbors(v)) between += w >= 2000 ? 1 : 0;
  }
  CHECK(std::abs(between - 4000) < 320);
  CHECK(std::abs(static_cast<double>(graph.edges()) - between - 39'980) < 1000);
}

TEST_CASE("random-tree draws each labelled tree equally often") {
  std::map<decltype(RowsOf(Graph())), int> seen;
  for (int seed = 0; seed < 1600; ++seed)
    ++seen[RowsOf(Generated(absl::StrCat("random-tree:4,seed=", seed)))];
  CHECK(seen.size() == 16);
  for (const auto& entry : seen) CHECK(std::abs(entry.second - 100) < 45);
  for (const NodeIndex nodes : {1, 2, 3, 5000}) {
    const Graph tree = Generated(absl::StrCat("random-tree:", nodes));
    CHECK(tree.edges() == nodes - 1);
    CHECK(*CountComponents(tree) == 1);
  }
}

TEST_CASE("small-world moves a share p of a ring's edges") {
  CheckDefinition("small-world:n=11,d=4,p=0", 11,
                  [](int a, int b) { return b - a <= 2 || b - a >= 9; });
  const Graph graph = Generated("small-world:n=10000,d=4,p=0.25");
  double far = 0;
  for (NodeIndex v = 0; v < 10000; ++v) {
    for (const NodeIndex w : graph.neighbors(v)) far += w > v + 2 ? 1 : 0;
  }
  CHECK(std::abs(far - 5000) < 310);
}

TEST_CASE("hyperbolic has the degree and the power law that are asked for") {
  for (const auto& [spec, degree] :
       {std::pair("hyperbolic:n=40000,d=10,gamma=3", 10.0),
        {"hyperbolic:n=40000,d=4,gamma=7", 4.0},
        {"hyperbolic:n=600,d=300,gamma=3", 300.0}}) {
    const Graph graph = Generated(spec);
    CHECK(static_cast<double>(graph.arcs()) / graph.nodes() ==
          doctest::Approx(degree).epsilon(0.04).scale(0));
  }
  // With the exponent 3, twice the degree is reached by a quarter as many
  // nodes.
  const Graph graph = Generated("hyperbolic:n=100000,d=10,gamma=3");
  const auto above = [&](uint32_t degree) {
    double count = 0;
    for (NodeIndex v = 0; v < graph.nodes(); ++v)
      count += graph.degree(v) >= degree ? 1 : 0;
    return count;
  };
  CHECK(std::abs(above(40) / above(80) - 4) < 0.7);
}

TEST_CASE("a random graph depends on its seed, not on the threads") {
  for (const std::string spec :
       {"gnm:n=3e4,m=3e5", "regular:n=3e4,d=20", "geometric:n=3e4,d=20",
        "ba:n=1e5,m=3", "rmat:scale=15,factor=10"}) {
    CAPTURE(spec);
    const Rows rows = RowsOf(Generated(spec + ",seed=1"));
    for (const size_t threads : {1, 8}) {
      WithThreads(threads, [&] { CHECK(RowsOf(Generated(spec)) == rows); });
    }
    CHECK(RowsOf(Generated(spec + ",seed=2")) != rows);
  }
}

TEST_CASE("a senseless spec is refused with its cause") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"gnm:n=4,m=7", "m must be at most 6"},
      {"gnm:n=4", "m is missing"},
      {"gnm:n=4,m=1,n=5", "n is given twice"},
      {"gnm:n=4,p=1", "no parameter 'p'"},
      {"gnm:100", "expected key=value"},
      {"gnm:n=4,m=1,seed=x", "seed must be a whole number"},
      {"grid:1e9x1e9", "the sides multiply"},
      {"grid:0x5", "a side must be"},
      {"grid:5", "2 to 32 sides"},
      {"path:-1", "N must be a whole number from 0"},
      {"path:1e12", "N must be"},
      {"dumbbell:3e9", "N must be"},
      {"cycle:2", "from 3"},
      {"hypercube:64", "D must be"},
      {"regular:n=5,d=3", "must be even"},
      {"regular:n=4,d=4", "d must be"},
      {"geometric:n=9,d=nan", "d must be"},
      {"ba:n=4,m=4", "m must be"},
      {"rmat:scale=40,factor=1", "scale must be"},
      {"gird:3x3", "did you mean 'grid'"}};
  for (const auto& bad : cases) {
    const absl::Status status = Generate(bad.first).status();
    CAPTURE(status);
    CHECK(absl::IsInvalidArgument(status));
    CHECK(status.ToString().find(bad.second) != std::string::npos);
  }
}

TEST_CASE("a graph too large for memory is a limit error that shows the spec") {
  for (const std::string spec :
       {"clique:4e9", "gnm:n=4e9,m=7e18", "regular:n=1e9,d=1e8",
        "geometric:n=1e9,d=1e8", "ba:n=1e9,m=1e8",
        "rmat:scale=31,factor=1e6"}) {
    const absl::Status status = Generate(spec).status();
    CHECK(absl::IsResourceExhausted(status));
    CHECK(status.ToString().find(spec) != std::string::npos);
  }
}

}  // namespace
}  // namespace lockstep::testing
