// Graphs and subsets that change under one path, and commits.
#include <set>

#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

// Two paths with the same labels, and as many edges.
constexpr const char* kOnePath = "1 2\n2 3\n3 4\n";
constexpr const char* kOtherPath = "1 3\n3 2\n2 4\n";

TEST_CASE("a fingerprint follows the labels and edges, and nothing else") {
  const Shell shell;
  const auto of = [&](const std::string& text) -> std::string {
    shell.Write("g", text);
    return Record::parse(
        shell.Out("lockstep run flood g --json"))["fingerprints"]["graph"];
  };
  CHECK(of(kOnePath) == of("from,to\n4,3\n2,1\n3,2\n1,2\n"));
  const std::set<std::string> all = {of(kOnePath),          of(kOtherPath),
                                     of("1 2\n2 3\n3 5\n"), of("1 2\n3 4\n"),
                                     of("a bc\n"),          of("ab c\n")};
  CHECK(all.size() == 6);
  // Stored records depend on these values.
  CHECK(Record::parse(
            shell.Out("echo 2 | lockstep run luby grid:3x4 --subset - --json"))
            ["fingerprints"]
                .dump() ==
        R"({"graph":"cb6c3874b8ab6d46","subset":"a214bfc651ff2098"})");
}

TEST_CASE("a changed graph or subset is run again, and never compared") {
  const Shell shell;
  const std::string sweep =
      "lockstep sweep --algorithm luby --graph g --subset q --seed 1,2 -o r";
  shell.Write("g", kOnePath);
  shell.Write("q", "1\n2\n");
  shell.Out(sweep + "; cp r first");
  shell.Write("g", "3 4\n2 1\n2 3\n");
  CheckContains(shell.Run(sweep).err, {"0 done now"});

  shell.Write("g", kOtherPath);
  CheckContains(shell.Run(sweep).err, {"graph 'g' has changed", "2 done now"});
  CheckContains(shell.Run(sweep).err, {"0 done now"});
  shell.Fails("tail -n 2 r | lockstep compare first -", 2,
              "graph or the subset differs");
  CheckContains(
      shell.Out("(head -n 1 r; tail -n 1 r) | lockstep compare first -"),
      {"seed:2\n  not compared: the graph differs", "1 run compared",
       "1 not compared"});
  CheckContains(shell.Run("lockstep export r --to bencher").err,
                {"more than one graph"});

  // The newest records must be of the graph that is there.
  shell.Write("g", kOnePath);
  CheckContains(shell.Run(sweep).err, {"2 done now"});
  shell.Out("lockstep compare first r");

  shell.Write("q", "1\n3\n");
  CheckContains(shell.Run(sweep).err, {"subset 'q' has changed", "2 done now"});
  shell.Fails("tail -n 2 r | lockstep compare first -", 2, "differs");
  CheckContains(shell.Run("rm g; " + sweep).err,
                {"cannot be checked", "0 done now"});
}

TEST_CASE("a record names the commit that it is given, and a resume tells") {
  const Shell shell;
  const std::string sweep =
      " lockstep sweep --algorithm luby --graph path:3 -o r";
  shell.Out("LOCKSTEP_COMMIT=one" + sweep);
  const Record context = Records(shell.Read("r")).at(0)["context"];
  CHECK(context["commit"] == "one");
  CheckContains(shell.Out("lockstep --version"), {context["lockstep_commit"]});
  CHECK(shell.Run("LOCKSTEP_COMMIT=one" + sweep).err.find("warning") ==
        std::string::npos);
  CheckContains(
      shell.Run("LOCKSTEP_COMMIT=two" + sweep).err,
      {"warning: records of commit one", "this is two", "0 done now"});
}

}  // namespace
}  // namespace lockstep::testing
