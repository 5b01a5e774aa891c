// The matching, the shortest paths, the spanning tree, and the plugins that the
// reference quotes.
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

// A triangle with a tail, and an edge apart.
const std::string kPawAndEdge = "a b 1\nb c 2\na c 9\nc d 0\nx y 4\n";

std::string OutputOf(const Shell& shell, const std::string& command) {
  return shell.Out(command +
                   " -o out >/dev/null 2>&1; tr '\\t\\n' ':,' <out; rm out");
}

TEST_CASE("the matching is maximal, and is written as edges") {
  const Shell shell;
  shell.Out(
      "matching sweep --algorithm matching --graph clique:41 --graph "
      "ba:n=500,m=3 "
      "--graph path:1 --graph star:30 --bandwidth 1,32 --seed 1..3 -o r");
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 24);
  for (const Record& record : records) CHECK(record["verified"] == true);
  CHECK(records[0]["result"]["size"] == 20);
  shell.Write("g", "\"a b\" c\nd e\n");
  CHECK(OutputOf(shell, "matching run matching g") == "\"a b\":c,d:e,");
  CHECK(shell.Out("matching audit matching").find("stable") ==
        std::string::npos);
}

TEST_CASE("shortest paths go by the weights") {
  const Shell shell;
  shell.Write("g", kPawAndEdge);
  const std::string run = "shortest-paths run shortest-paths ";
  CHECK(OutputOf(shell, run + "g --weights 3") ==
        "a:a:0,b:a:1,c:b:3,d:c:3,x::,y::,");
  CHECK(OutputOf(shell, run + "path:3 --source 2 --weights random:5e9..5e9") ==
        "0:1:10000000000,1:2:5000000000,2:2:0,");
  CHECK(Record::parse(shell.Out(
            run +
            "gnm:n=3000,m=6000 --weights random:0..9 --json"))["verified"] ==
        true);
  shell.Out("shortest-paths audit shortest-paths --source 3");
}

TEST_CASE("the spanning tree is the lightest, whatever the ties") {
  const Shell shell;
  shell.Write("g", kPawAndEdge);
  CHECK(OutputOf(shell, "spanning-tree run mst g --weights 3") ==
        "a:b,b:c,c:d,x:y,");
  for (const std::string weights : {"1..1", "0..3", "0..9007199254740991"}) {
    shell.Out(
        "rm -f r; spanning-tree sweep --algorithm mst --graph clique:30 "
        "--graph gnm:n=600,m=700 --graph grid:20x20 --graph path:1 "
        "--bandwidth 3,64 --ids input,random -o r --weights random:" +
        weights);
    const auto records = Records(shell.Read("r"));
    REQUIRE(records.size() == 16);
    for (const Record& record : records) CHECK(record["verified"] == true);
  }
  const std::string verdict =
      shell.Out("spanning-tree audit mst --pairs 40 --nodes 80");
  CheckContains(verdict, {"passed the audit: 60 pairs"});
  CHECK(verdict.find("stable") == std::string::npos);
}

TEST_CASE("the plugins of the reference do what it says") {
  const Shell shell;
  shell.Write("g", kPawAndEdge);
  shell.Write("q", "a\nd\nx\n");
  CHECK(OutputOf(shell, "tour run pick g") == "a:c,b:c,c:d,x:y,");
  CHECK(OutputOf(shell, "tour run smallest path:5 -k 2") ==
        "0:0,1:0,2:0,3:1,4:2,");
  CHECK(Record::parse(shell.Out(
            "tour run smallest path:5 -k 99 --json"))["rounds"] == 99);
  shell.Out("tour run lottery grid:20x20 -o winners");
  shell.Out(
      "lockstep verify grid:20x20 winners --independence 2 --domination 9");
  CHECK(OutputOf(shell, "tour run triangles g") == "a:1,b:1,c:1,d:0,x:0,y:0,");
  CHECK(OutputOf(shell, "tour run sizes g") == "a:4,b:4,c:4,d:4,x:2,y:2,");
  CHECK(OutputOf(shell, "tour run reach g --subset q") ==
        "a:1,b:1,c:1,d:1,x:1,y:1,");
  CHECK(OutputOf(shell, "tour run loners g -k 2 --subset q") == "x,");
  CHECK(OutputOf(shell, "tour run crowds g --subset q") ==
        "a:1,b:0,c:0,d:1,x:0,y:0,");
  CHECK(OutputOf(shell, "tour run crowds path:5") == "0:2,1:3,2:4,3:3,4:2,");
  for (int nodes = 2; nodes < 20; ++nodes) {
    const std::string tags =
        OutputOf(shell, "tour run tags path:" + std::to_string(nodes));
    CHECK(tags.starts_with("0:"));
    CHECK(tags.find(":0,") == std::string::npos);
  }
  for (const std::string plugin :
       {"pick", "smallest -k 9", "triangles", "depths", "diffuse", "sizes",
        "reach", "tags", "loners -k 3", "crowds", "lottery"}) {
    shell.Out("tour audit " + plugin + " --pairs 30 --nodes 60");
  }
}

}  // namespace
}  // namespace lockstep::testing
