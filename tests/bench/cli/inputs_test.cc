// --input, --weights, and the real and text types.
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("one run's output is the next one's input") {
  const Shell shell;
  shell.Write("g", "\"a, b\" c\nc d\nc #e\n");
  shell.Out("lockstep run bfs grid:9x9 --source 40 --ids random -o tree");
  const Outcome depths =
      shell.Run("tour run depths grid:9x9 --input tree -o depths");
  CheckContains(depths.err, {"has 2 values; the algorithm takes the first 1",
                             "has no verifier"});
  CHECK(shell.Out("cut -f1,3 tree") == shell.Read("depths"));
  CHECK(shell.Out("lockstep run bfs g --source d -o - | tour run depths g "
                  "--input - -o o >/dev/null; cat o") ==
        shell.Out("lockstep run bfs g --source d -o - | cut -f1,3"));
  shell.Write("far", "0 0\n1 0\n2 0\n");
  shell.Fails("tour run depths path:3 --input far", 2,
              "of node '2' is '0', which is not its neighbour");
}

TEST_CASE("digit-ruling takes a colouring of G^k, and checks it") {
  const Shell shell;
  shell.Out("seq 0 999 | awk '{ print $1, 7 + $1 % 4 }' >c");
  const Record record = Record::parse(
      shell.Out("lockstep run digit-ruling path:1000 -k 3 --input c --json"));
  CHECK(record["guarantee"]["domination"] == 6);
  CHECK(record["rounds_bound"] == 6);
  CHECK(record["result"]["size"] == 250);
  CHECK(record["verified"] == true);
  CHECK(record["input"] == "c");
  shell.Fails(
      "lockstep run digit-ruling path:1000 -k 4 --input c", 2,
      "no colouring of G^4: the nodes '0' and '4' both have the colour 7");
  shell.Out(
      "seq 0 999 | awk '{ print $1, $1 % 3 }' >c; lockstep run digit-ruling "
      "path:1000 -k 2 --input c");
  shell.Fails("lockstep run digit-ruling path:1000 -k 3 --input c", 2,
              "no colouring of G^3");
  shell.Out(
      "seq 0 2 >q; lockstep run digit-ruling path:1000 -k 3 --input c --subset "
      "q");
  shell.Out(
      "lockstep run color path:1000 -k 3 --subset q -o part; lockstep run "
      "digit-ruling path:1000 -k 3 --input part --subset q");
  shell.Fails("lockstep run digit-ruling path:1000 -k 3 --input part", 2,
              "no colour for the node '3'");
}

TEST_CASE("a table of nodes is not read in a doubtful way in silence") {
  const Shell shell;
  shell.Write("commas", "node,score\n0,7,5\n1,7,9\n");
  CheckContains(shell.Run("lockstep run aggregate path:2 --input commas").err,
                {"more than the header names"});
  shell.Write("named", "\"\",\"x\"\n\"4\",2\n\"6\",2\n\"8\",1\n");
  shell.Fails("lockstep run luby path:9 --subset named", 2,
              "could hold the nodes' labels");
}

TEST_CASE("what a plugin needs is checked before the graph is read") {
  const Shell shell;
  shell.Write("t", "0 1\n");
  shell.Fails("tour run depths missing", 2,
              "needs --input, with a row 'label parent'");
  shell.Fails("tour run diffuse missing --input t", 2, "needs --weights");
  shell.Fails("tour run luby missing --input t", 2, "no option --input");
  shell.Fails("tour run luby missing --weights auto", 2, "no option --weights");
  shell.Fails("tour run depths missing --input u", 2, "--input: cannot read");
  shell.Fails("tour run depths path:1 --input t -o t", 2, "same file");
  shell.Fails("tour sweep --algorithm luby --graph path:2 --input t -o r", 2,
              "no algorithm of the sweep has the option --input");
}

TEST_CASE("real and text parameters, figures and columns") {
  const Shell shell;
  shell.Write("g", "a b 0.5\n");
  shell.Write("t", "a 1\nb -3\n");
  const std::string diffuse = "tour run diffuse g --weights 3 --input t";
  const Record record = Record::parse(
      shell.Out(diffuse + " --rate 125e-3 --unit 0.5 --json -o o"));
  CHECK(shell.Read("o") == "a\t0.75\nb\t-2.75\n");
  CHECK(record["parameters"] ==
        Record::parse(R"({"rate": 0.125, "unit": "0.5"})"));
  CHECK(record["result"]["kept"] == 0.875);
  CHECK(record["verified"].is_null());
  shell.Fails(diffuse + " --rate 1.5", 2,
              "--rate must be a number from 0 up to 1");
  shell.Fails(diffuse + " --rate nan", 2, "--rate must be");
  shell.Fails("lockstep-plugins run scribble path:2 --kind lopsided", 1,
              "both ends must mark");
}

TEST_CASE(
    "inputs and weights are part of a sweep's keys, names and fingerprints") {
  const Shell shell;
  shell.Write("g", "a b 0.5\n");
  shell.Write("t", "a 1\nb -3\n");
  const std::string sweep =
      "tour sweep --algorithm diffuse,luby --graph g --input t --weights 3 "
      "--rate 0.1,.10,0.25 --unit x,y --threads 1 -o r";
  shell.Out(sweep);
  shell.Out(sweep);
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 3);
  CHECK(records[0]["job"] ==
        "diffuse/rate:0.1/unit:x,y/graph:g/threads:1/input:t/weights:3/seed:1/"
        "repeat:1");
  CHECK(records[2]["job"] == "luby/graph:g/threads:1/seed:1/repeat:1");
  CheckContains(
      shell.Out("tour export r --to csv"),
      {"diffuse/rate:0.1/unit:x,y/g/input:t/weights:3/threads:1/seed:1"});
  shell.Write("t", "a 1\nb -4\n");
  CheckContains(shell.Run(sweep).err, {"the input 't' has changed"});
  shell.Write("g", "a b 0.75\n");
  CheckContains(shell.Run(sweep).err, {"the weighting 'g' has changed"});
  CHECK(Records(shell.Read("r")).size() == 7);
}

TEST_CASE("options newer than the release give way to a plugin's own") {
  const Shell shell;
  const Record record =
      Record::parse(shell.Out("lockstep-plugins run windbag path:3 --input 1 "
                              "--weights 2 --replay 3 --edge-load 4 --json"));
  CHECK(record["parameters"] ==
        Record::parse(
            R"({"messages": 0, "input": 1, "weights": 2, "replay": 3,
                "edge-load": 4})"));
  CHECK(!record.contains("input"));
  CHECK(!record.contains("edge_load"));
  CHECK(shell.Files().empty());
  shell.Out(
      "lockstep-plugins sweep --algorithm windbag --graph path:3 --input 1,2 "
      "--weights 2 --edge-load 4 -o r");
  CHECK(Records(shell.Read("r")).size() == 2);
}

TEST_CASE("the audit varies inputs and weights, and saves them") {
  const Shell shell;
  for (const std::string plugin : {"whisper-inputs", "whisper-weights"}) {
    CAPTURE(plugin);
    const Outcome outcome =
        shell.Run("lockstep-plugins audit " + plugin + " --save bad");
    REQUIRE(outcome.status == 1);
    shell.Write("commands", outcome.out.substr(outcome.out.find(":\n  ") + 2));
    shell.Out("sh -e commands");
    const std::string sent =
        "grep '^0,tell," +
        shell.Out("sed -n '1s/.* //p' commands | tr -d '\n'") + ",' bad/";
    CHECK(shell.Out(sent + "first.csv") != shell.Out(sent + "second.csv"));
  }
  for (const std::string kind : {"wide", "real", "edges"}) {
    CheckContains(
        shell.Run("lockstep-plugins audit scribble --kind " + kind).out,
        {"changes the output", "calls SetOutput neither then nor later"});
  }
}

}  // namespace
}  // namespace lockstep::testing
