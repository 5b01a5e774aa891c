// The audit command, and the transcript of messages.
#include <fstream>
#include <set>

#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("every built-in algorithm passes the audit") {
  const Shell shell;
  std::ifstream lines(LOCKSTEP_SOURCE "/tests/bench/cli/audited.txt");
  std::set<std::string> audited;
  for (std::string line; std::getline(lines, line);) {
    if (line.empty() || line.starts_with('#')) continue;
    audited.insert(line.substr(0, line.find(' ')));
    const Outcome outcome = shell.Run("lockstep audit " + line);
    INFO(line, ": ", outcome.out, outcome.err);
    CHECK(outcome.status == 0);
    // Only these two may end before their nodes know it.
    CHECK((outcome.out.find("stable") != std::string::npos) ==
          (line == "flood" || line.starts_with("bfs --source")));
  }
  const Record list = Record::parse(shell.Out("lockstep list --json"));
  for (const Record& algorithm : list["algorithms"]) {
    CHECK(audited.contains(algorithm["name"]));
  }
  shell.Out("coloring audit coloring");
}

TEST_CASE("a failed audit saves graphs on which run shows the difference") {
  const Shell shell;
  const Outcome outcome =
      shell.Run("lockstep-plugins audit whisper --save 'a b'");
  CHECK(outcome.status == 1);
  CheckContains(outcome.out,
                {"whisper failed the audit", "round 0, phase 'tell'",
                 "Likely cause: a value that travelled"});
  shell.Write("commands", outcome.out.substr(outcome.out.find(":\n  ") + 2));
  shell.Out("sh -e commands");
  const std::string node =
      shell.Out("sed -n '1s/.* //p' commands | tr -d '\n'");
  const std::string sent = "grep '^0,tell," + node + ",' 'a b'/";
  CHECK(shell.Out(sent + "first.csv") != shell.Out(sent + "second.csv"));
}

TEST_CASE("the audit refuses bad options, and reports a run that fails") {
  const Shell shell;
  shell.Fails("lockstep audit bfs --source x", 2, "labels 0 to 199");
  shell.Fails("lockstep audit luby --known-n 100", 2, "have 200 nodes");
  shell.Fails("lockstep audit luby --nodes 3", 2, "--nodes");
  shell.Fails("lockstep audit luby --beta 2", 2, "--beta");
  CHECK(shell.Run("lockstep audit flood --max-rounds 2").status == 3);
  const Outcome lawless = shell.Run("lockstep-plugins audit lawless");
  CHECK(lawless.status == 1);
  CheckContains(lawless.out, {"a rule is broken"});
}

TEST_CASE("the audit claims no pass for what it did not compare") {
  const Shell shell;
  CheckContains(shell.Out("lockstep audit luby --pairs 12"),
                {"luby passed the audit: 12 pairs"});
  CheckContains(shell.Out("lockstep audit broadcast --pairs 24"),
                {"passed the audit: 36 pairs", "12 pairs of connected graphs"});
  // No connected graph has so low a degree.
  CheckContains(
      shell.Out("lockstep audit broadcast --pairs 24 --known-degree 1"),
      {"passed the audit in only 2 of the 4 phases"});
}

TEST_CASE("the messages add up to the record, on any number of threads") {
  const Shell shell;
  for (const std::string run :
       {"luby gnm:n=2e4,m=6e4 -k 2 --bandwidth 20", "bfs grid:30x30",
        "beeping-mis star:50", "det-ruling grid:9x9 -k 2"}) {
    CAPTURE(run);
    const Record record = Record::parse(shell.Out(
        "lockstep run " + run + " --json --messages m --trace t --threads 3"));
    CHECK(shell.Out("awk -F, 'NR > 1 { ++n; b += $5 } END { print n, b }' m") ==
          record["messages"].dump() + " " + record["bits"].dump() + "\n");
    CHECK(shell.Out("sed 1d m | cut -d, -f1,2 | uniq") ==
          shell.Out("sed 1d t | cut -d, -f1,2"));
    shell.Out("lockstep run " + run + " --messages one --threads 1; cmp m one");
  }
}

TEST_CASE("messages are in the file's labels, and --watch keeps one node's") {
  const Shell shell;
  shell.Write("g", "\"x,y\" b\nb c\nc d\n");
  CHECK(shell.Run("lockstep run bfs g --source c --messages - --watch b").out ==
        "round,phase,from,to,bits,value\n"
        "0,bfs,c,b,1,1\n1,bfs,b,c,1,1\n1,bfs,b,\"x,y\",1,1\n"
        "2,bfs,\"x,y\",b,1,1\n");
  CheckContains(
      shell.Run("printf '=1+1 -7\\n' | lockstep run flood - --messages -").out,
      {",'=1+1,-7,"});
  shell.Fails("lockstep run bfs g --watch b", 2, "--watch needs --messages");
  shell.Fails("lockstep run bfs g --messages m --watch e", 2, "no node 'e'");
  shell.Fails("lockstep run bfs g --messages g", 2, "same file");
  CHECK(shell.Files() == "g");
}

TEST_CASE(
    "a plugin's parameter keeps its name when a command gains an option") {
  const Shell shell;
  const Record record = Record::parse(
      shell.Out("lockstep-plugins run windbag path:3 --messages 4 --json"));
  CHECK(record["parameters"]["messages"] == 4);
  CHECK(shell.Files().empty());
}

}  // namespace
}  // namespace lockstep::testing
