// How a file was read, in summaries, records and sweeps.

#include <doctest/doctest.h>

#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

constexpr const char* kNamedPair =
    R"(graph [ node [ id 0 label "x" ] node [ id 1 label "y" ] edge [ source 0 target 1 ] ])";

TEST_CASE("a run says how its file was read, and its record has the warnings") {
  const Shell shell;
  shell.Write("g.csv", ",userId,movieId\n0,1,2\n1,2,1\n");
  CheckContains(shell.Out("lockstep run luby g.csv"),
                {"read as", "csv, columns userId,movieId\n"});
  CheckContains(shell.Out("lockstep run luby g.csv --json"),
                {"userId,movieId", "give --bipartite"});
  const Outcome apart = shell.Run("lockstep run luby g.csv --bipartite");
  CheckContains(apart.out, {"4 nodes", ", bipartite\n"});
  CHECK(apart.err.empty());
  CHECK(shell.Out("lockstep run luby path:3").find("read as") ==
        std::string::npos);
}

TEST_CASE("--labels names the nodes of outputs and sets") {
  const Shell shell;
  shell.Write("g.gml", kNamedPair);
  shell.Write("set", "y\n");
  CheckContains(shell.Run("lockstep info g.gml").err, {"--labels auto"});
  CHECK(shell.Out("lockstep run luby g.gml --labels auto --subset set -o -") ==
        "y\n");
  shell.Write("none", "node\n");
  CheckContains(
      shell.Out("lockstep verify g.gml none --subset none --labels auto "
                "--independence 2 --domination 1 --json"),
      {"the subset 'none' is empty"});
}

TEST_CASE(
    "a sweep passes --labels and --bipartite on, and keys its jobs by them") {
  const Shell shell;
  shell.Write("g.gml", kNamedPair);
  shell.Write("g.txt", "1 2\n2 1\n");
  shell.Write("plan",
              "--algorithm luby\n--graph g.txt\n\n"
              "--algorithm luby\n--graph g.txt\n--bipartite\n\n"
              "--algorithm luby\n--graph g.gml\n--labels auto\n");
  shell.Out("lockstep sweep --file plan -o results");
  CheckContains(
      shell.Read("results"),
      {"luby/graph:g.txt/seed:1/", "luby/graph:g.txt/bipartite:true/seed:1/",
       "luby/graph:g.gml/labels:auto/seed:1/", R"("nodes":4)",
       R"("labels":"label")"});
}

}  // namespace
}  // namespace lockstep::testing
