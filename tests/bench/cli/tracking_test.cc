// What dashboards and papers take from a sweep.
#include <set>

#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

#ifndef __SANITIZE_ADDRESS__
TEST_CASE(
    "instructions repeat, leave out loading, and gate a rise of over 2%") {
  const Shell shell;
  shell.Out(
      "lockstep convert grid:60x60 -o g.graphml; lockstep sweep --algorithm "
      "luby -k 2 "
      "--graph grid:60x60 --graph g.graphml --graph grid:120x60 --threads 2 "
      "--instructions -o old");
  const auto records = Records(shell.Read("old"));
  REQUIRE(records.size() == 3);
  const double count = records[0]["instructions"];
  CHECK(std::abs(records[1]["instructions"].get<double>() / count - 1) < 0.02);
  CHECK(records[2]["instructions"].get<double>() / count > 1.5);
  CHECK(records[0]["threads"] == 2);
  CHECK(records[0]["context"]["cores"] >= 1);

  const auto judged = [&](double factor, const std::string& more = "") {
    shell.Write(
        "new",
        Variations(records[0],
                   {"{\"instructions\":" +
                    std::to_string(static_cast<uint64_t>(factor * count)) +
                    more + "}"}));
    return shell.Run("lockstep compare old new --metrics instructions");
  };
  CHECK(judged(1.019).status == 0);
  CHECK(judged(1.021).status == 1);
  for (const char* other :
       {R"(,"instruction_set":"z")", R"(,"context":{"compiler":"z"})"}) {
    CHECK(judged(2, other).status == 0);
    CheckContains(judged(2, other).out, {"remark", "with another"});
  }
  for (const std::string format : {"csv", "bencher", "github-action"})
    CheckContains(shell.Out("lockstep export old --to " + format),
                  {records[0]["instructions"].dump()});

  shell.Out(
      "lockstep sweep --algorithm luby -k 2 --graph grid:60x60 --threads 2 -o "
      "plain");
  CHECK(shell.Run("lockstep compare old plain --metrics instructions").status ==
        2);
  CHECK(shell.Run("lockstep compare plain old --metrics instructions").status ==
        2);
  shell.Fails(
      "p=$(command -v lockstep); PATH=/none $p sweep --algorithm luby --graph "
      "path:5 --instructions -o r",
      2, "install the package valgrind");
}
#endif

TEST_CASE("metrics may be any time, or any figure of the result") {
  const Shell shell;
  const Record record =
      Record::parse(shell.Out("lockstep run luby path:9 --json"));
  const auto three = [&](const std::string& change) {
    return Variations(record, {change, change, change});
  };
  shell.Write("old",
              three(R"({"result":{"gap":-0.5},"seconds":{"load":1,"cpu":1}})"));
  shell.Write("new",
              three(R"({"result":{"gap":0.25},"seconds":{"load":2,"cpu":1}})"));
  const std::string compare = "lockstep compare old new --metrics ";
  CHECK(shell.Run(compare + "cpu_seconds,verify_seconds,size").status == 0);
  CHECK(shell.Run(compare + "load_seconds").status == 1);
  CheckContains(shell.Run(compare + "gap").out,
                {"WORSE  result.gap  -0.5  ->  0.25"});
  CheckContains(shell.Out("lockstep export old --to csv"),
                {",result.gap,", ",-0.5,"});

  shell.Write(
      "wrong",
      Variations(record,
                 {R"({"verified":false,"error":"no","rounds":7654321})"}));
  CheckContains(shell.Out("lockstep export wrong --to csv"),
                {",7654321,", ",false,no,"});
}

TEST_CASE("a LaTeX table sums up the seeds, and keeps names as text") {
  const Shell shell;
  const Record record =
      Record::parse(shell.Out("lockstep run luby path:9 --json"));
  shell.Write(
      "r", Variations(record, {R"({"seed":1,"rounds":1000,"bits":5})",
                               R"({"seed":2,"rounds":1010,"bits":5})",
                               R"({"seed":3,"rounds":1020,"bits":5})",
                               R"({"graph":{"source":"a_b&\\input{x}%"}})"}));
  CheckContains(shell.Out("lockstep export r --to latex --metrics rounds,bits"),
                {R"({luby, k=1} & {path:9} & 3 & $1\,010 \pm 25$ & $5$ \\)",
                 R"({a\_b\&\textbackslash{}input\{x\}\%} & 1 &)"});
}

TEST_CASE(
    "a sample of graphs has a row of its own, and a family can be added") {
  const Shell shell;
  const std::string sweep =
      "lockstep sweep --algorithm luby --graph gnm:n=9,m=9,seed=run --graph "
      "gnm:n=9,m=9 --seed 1..3 -o r";
  shell.Out(sweep);
  CheckContains(shell.Out("lockstep export r --to latex"),
                {"{gnm:n=9,m=9,seed=run} & 3 &", "{gnm:n=9,m=9} & 3 &"});
  CheckContains(shell.Run(sweep + " --family small").err, {"6 done now"});
  CheckContains(shell.Run(sweep + " --family small").err, {"0 done now"});
}

TEST_CASE("a run past its time limit gets a record, and the sweep goes on") {
  const Shell shell;
  // Nothing ever writes to the pipe, so this graph never loads.
  const std::string slow =
      " --algorithm flood --graph path:300000 --time-limit 0.3 ";
  const Outcome outcome = shell.Run("mkfifo stuck; lockstep sweep" + slow +
                                    "--graph stuck --graph path:5 -o r");
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 3);
  for (const int i : {0, 1})
    CheckContains(records[i]["error"], {"more than 0.3 s", "--time-limit"});
  CHECK(records[2]["verified"] == true);
  CHECK(outcome.status == 1);
  shell.Fails("lockstep run flood path:300000 --time-limit 0.05", 3,
              "--time-limit");
  shell.Fails("lockstep run flood path:3 --time-limit 0", 2,
              "positive number of seconds");
}

TEST_CASE("a generator takes lists in a sweep, and can follow the seed") {
  const Shell shell;
  const auto graphs = [&](const std::string& options) {
    return shell.Out("lockstep sweep --algorithm luby --dry-run --graph " +
                     options + " | cut -d/ -f2 | cut -c7- | xargs");
  };
  CHECK(graphs("gnm:n=8,9,m=1..2") ==
        "gnm:n=8,m=1 gnm:n=8,m=2 gnm:n=9,m=1 gnm:n=9,m=2\n");
  CHECK(graphs("grid:2x3,4x5 --graph grid:6,7x8") ==
        "grid:2x3 grid:4x5 grid:6x8 grid:7x8\n");
  CHECK(graphs("random-tree:5,6,seed=run --seed 3,4") ==
        "random-tree:5,seed=3 random-tree:5,seed=4 random-tree:6,seed=3 "
        "random-tree:6,seed=4\n");
  CHECK(shell.Out("echo a b >path:2,3; lockstep sweep --algorithm luby --graph "
                  "path:2,3 --dry-run | wc -l") == "1\n");

  auto records =
      Records(shell.Out("lockstep sweep --algorithm luby --graph "
                        "gnp:n=50,p=0.1,seed=run --seed 1..3 -o -"));
  records.push_back(Record::parse(
      shell.Out("lockstep run luby gnp:n=50,p=0.1,seed=run --seed 2 --json")));
  std::set<std::string> drawn;
  for (const Record& record : records)
    drawn.insert(record["fingerprints"]["graph"].get<std::string>());
  CHECK(drawn.size() == 3);
}

TEST_CASE("IDs can come from a file") {
  const Shell shell;
  shell.Write("order", "0 3\n1 2\n2 1\n3 0\n");
  CHECK(shell.Out("lockstep run digit-ruling path:4 --ids order -o -") ==
        shell.Out("lockstep run digit-ruling path:4 --ids reversed -o -"));
  const std::string sweep =
      "lockstep sweep --algorithm flood --graph path:4 --ids order -o r";
  shell.Out(sweep);
  CHECK(Records(shell.Read("r"))[0]["ids"] == "order");
  shell.Write("order", "0 0\n1 2\n2 1\n3 2\n");
  CheckContains(shell.Run(sweep).err,
                {"'order' has changed", "two nodes have the ID 2"});
}

TEST_CASE("an extension that names another format is warned of") {
  const Shell shell;
  shell.Out("lockstep run luby grid:3x3 --json >r");
  for (const std::string command :
       {"report r -o", "export r --to latex -o", "run luby grid:3x3 --draw",
        "run luby grid:3x3 --trace", "run luby grid:3x3 -o"}) {
    CheckContains(shell.Run("lockstep " + command + " x.PDF").err,
                  {"warning", "suggests PDF"});
    CHECK(shell.Run("lockstep " + command + " x.out").err.empty());
  }
  CHECK(shell
            .Run("lockstep report r -o x.html; lockstep run luby grid:3x3 "
                 "--draw x.svg")
            .err.empty());
}

}  // namespace
}  // namespace lockstep::testing
