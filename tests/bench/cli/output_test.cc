// The text and the files that the commands write.
#include <doctest/doctest.h>

#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("the summary gives the result, the costs and the phases") {
  const Shell shell;
  const Outcome run =
      shell.Run("lockstep run luby clique:1000 -k 2 --threads 1");
  CHECK(run.status == 0);
  CHECK(run.err.empty());
  CheckContains(
      run.out,
      {"luby, k = 2", "1,000 nodes, 499,500 edges, max degree 999",
       "bandwidth 40 bits", "size 1\n", "domination 1 (guarantee 2)",
       "independence infinite (guarantee 3)", "verified   yes", "\nrounds ",
       "\nmessages ", "\nbits ", "on 1 thread ", "\nmemory ", "\n\nphase "});
  CheckContains(shell.Out("lockstep run luby path:3 --no-verify"),
                {"not checked", "domination not measured (guarantee 1)"});
  CheckContains(shell.Run("lockstep-plugins run wrong path:3").out,
                {"verified   NO"});
}

TEST_CASE("control characters in a name do not reach the terminal") {
  const Shell shell;
  shell.Write("g\x1b[2J", "1 2\n");
  CheckContains(shell.Out("lockstep info g*"), {"g\\x1b[2J"});
  CheckContains(shell.Out("lockstep run luby g*"), {"g\\x1b[2J"});
}

TEST_CASE("-o writes the file's own labels") {
  const Shell shell;
  shell.Write("g", "cat ant\ncat dog\neel dog\n");
  shell.Write("q", "eel\nant\n");
  shell.Out("lockstep run luby g -k 2 --subset q -o set");
  CHECK(shell.Read("set") == "ant\neel\n");
  shell.Out("lockstep run flood g --output table");
  CHECK(shell.Read("table") == "ant\tant\ncat\tant\ndog\tant\neel\tant\n");
  shell.Out("lockstep run flood g --ids reversed -o table");
  CHECK(shell.Read("table") == "ant\teel\ncat\teel\ndog\teel\neel\teel\n");
  CHECK(shell.Files() == "g q set table");
}

TEST_CASE("an output on standard output moves the summary out of its way") {
  const Shell shell;
  const Outcome set = shell.Run("lockstep-plugins run everyone path:3 -o -");
  CHECK(set.out == "0\n1\n2\n");
  CheckContains(set.err, {"size 3"});
  // With no active round, the trace is its header.
  CHECK(shell.Out("lockstep-plugins run everyone path:3 --trace -") ==
        "round,phase,active_nodes,messages,bits,max_edge_bits\n");
}

TEST_CASE("convert writes a graph that reads back") {
  const Shell shell;
  CHECK(shell.Out("lockstep convert grid:40x30 -o g.txt").empty());
  const std::string info = shell.Out("lockstep info g.txt");
  CheckContains(info, {" 1,200\n", " 2,330\n", "edgelist"});
  CHECK(shell.Out("lockstep convert - --to edgelist -o - <g.txt") ==
        shell.Read("g.txt"));
  CheckContains(shell.Run("lockstep convert gnm:n=9,m=1 -o h.txt").err,
                {"warning: ", "isolated"});
}

TEST_CASE("verify gives status 1 and a witness for a wrong set") {
  const Shell shell;
  shell.Write("g", "a b\nb c\nc d\nd e\n");
  shell.Write("s", "a\nc\n");
  shell.Write("q", "a\nc\nd\n");
  const auto verify = [&](const std::string& words, int status) {
    const Outcome outcome = shell.Run("lockstep verify g s " + words);
    CHECK(outcome.status == status);
    CheckContains(outcome.out, {status == 0 ? "yes" : "NO"});
    return outcome.err;
  };
  CHECK(verify("--independence 2 --domination 2", 0).empty());
  CheckContains(verify("--independence 3 --domination 2", 1), {"'a'", "'c'"});
  CheckContains(verify("--independence 2 --domination 1", 1), {"'e'"});
  CHECK(verify("--independence 2 --domination 1 --subset q", 0).empty());
}

}  // namespace
}  // namespace lockstep::testing
