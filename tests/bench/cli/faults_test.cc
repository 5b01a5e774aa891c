// --per-node, --node-costs, --loss, --crash and --noise.
#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <absl/strings/str_cat.h>
#include <doctest/doctest.h>

#include "tests/bench/cli/browser.h"
#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

// The cells of a CSV file that has no quotes, without its header.
std::vector<std::vector<std::string>> PlainCsvRows(const std::string& text) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(text.substr(text.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');)
      rows.back().push_back(cell);
  }
  return rows;
}

Record RecordOfCommand(const Shell& shell, const std::string& command) {
  return Record::parse(shell.Out(command + " --json"));
}

TEST_CASE("in Luby's algorithm a node decides with the first announcement") {
  const Shell shell;
  for (const std::string k : {"1", "3"}) {
    const Record record = RecordOfCommand(
        shell,
        "lockstep run luby grid:20x20 -k " + k +
            " --per-node --node-costs n.csv --messages m.csv --trace t.csv");
    std::map<std::string, uint64_t> knows;
    std::map<std::string, uint64_t> sent;
    std::map<std::string, uint64_t> received;
    for (const auto& row : PlainCsvRows(shell.Read("m.csv"))) {
      ++sent[row[2]];
      ++received[row[3]];
      if (row[1] != "announce") continue;
      knows.emplace(row[2], std::stoull(row[0]));
      knows.emplace(row[3], std::stoull(row[0]) + 1);
    }
    std::vector<uint64_t> decided;
    double sum = 0;
    for (const auto& row : PlainCsvRows(shell.Read("n.csv"))) {
      decided.push_back(std::stoull(row[1]));
      sum += std::stod(row[1]);
      CHECK(decided.back() == knows[row[0]]);
      CHECK(std::stoull(row[3]) == sent[row[0]]);
      CHECK(std::stoull(row[4]) == received[row[0]]);
    }
    REQUIRE(decided.size() == 400);
    std::ranges::sort(decided);
    CHECK(record["per_node"]["decided"] == Record{{"mean", sum / 400},
                                                  {"median", decided[199]},
                                                  {"p99", decided[395]},
                                                  {"max", decided[399]}});
    CHECK(record["halving_rounds"][1] == decided[299]);
    for (const auto& row : PlainCsvRows(shell.Read("t.csv"))) {
      CHECK(std::stoll(row.at(6)) ==
            std::ranges::upper_bound(decided, std::stoull(row[0]) + 1) -
                decided.begin());
    }
  }
}

TEST_CASE("in det-ruling no node decides before the first members are chosen") {
  const Shell shell;
  shell.Out(
      "lockstep run det-ruling grid:12x12 -k 2 --node-costs n.csv --trace "
      "t.csv");
  const auto trace = PlainCsvRows(shell.Read("t.csv"));
  const auto first = std::ranges::find_if(trace, [](const auto& row) {
    return row[1].find("mis/") != std::string::npos;
  });
  REQUIRE(first != trace.end());
  for (const auto& row : PlainCsvRows(shell.Read("n.csv")))
    CHECK(std::stoull(row[1]) >= std::stoull((*first)[0]));
}

TEST_CASE("a set that only leads to the clusters decides nobody") {
  const Shell shell;
  const Record record = RecordOfCommand(
      shell, "lockstep run aggregate grid:20x20 -k 2 --compact --per-node");
  CHECK(record["per_node"]["decided"]["max"] == record["rounds"]);
}

TEST_CASE("counting each node's costs changes no output and no count") {
  const Shell shell;
  const std::set<std::string> robust = {"beeping-mis", "desire-mis",
                                        "digit-ruling", "flood", "luby"};
  const Record algorithms =
      Record::parse(shell.Out("lockstep list --json"))["algorithms"];
  REQUIRE(algorithms.size() > 20);
  for (const Record& algorithm : algorithms) {
    const std::string name = algorithm["name"];
    CAPTURE(name);
    const std::string run = "lockstep run " + name + " grid:9x9 --bandwidth 11";
    const Record plain = RecordOfCommand(shell, run + " -o a");
    const Record counted = RecordOfCommand(shell, run + " -o b --per-node");
    CHECK(shell.Read("a") == shell.Read("b"));
    for (const char* field : {"rounds", "messages", "bits", "result"})
      CHECK(plain[field] == counted[field]);
    CHECK(!plain.contains("per_node"));
    CHECK(counted["per_node"]["sent"]["mean"].get<double>() * 81 ==
          doctest::Approx(plain["messages"].get<double>()));
    if (!robust.contains(name))
      shell.Fails(run + " --loss 0.1", 2, "cannot run with --loss");
  }
}

TEST_CASE("under faults every run ends, whatever the threads") {
  const Shell shell;
  for (const std::string algorithm :
       {"luby", "luby -k 3", "luby --priorities bitwise", "beeping-mis",
        "beeping-mis -k 3", "desire-mis", "digit-ruling",
        "digit-ruling -k 2 --base 5", "flood", "bfs --source 0"}) {
    for (const std::string faults : {"--loss 1", "--crash 1", "--noise 1",
                                     "--loss 0.4 --crash 0.1 --noise 0.1"}) {
      const std::string run =
          absl::StrCat("lockstep run ", algorithm, " grid:30x30 ", faults);
      CAPTURE(run);
      const Record one =
          RecordOfCommand(shell, run + " --threads 1 --node-costs a");
      const Record many =
          RecordOfCommand(shell, run + " --threads 3 --node-costs b");
      CHECK(shell.Read("a") == shell.Read("b"));
      CHECK(one["faults"] == many["faults"]);
      CHECK(one["result"] == many["result"]);
      CHECK(!one["result"].contains("gave_up"));
      CHECK(!one.contains("error"));
      CHECK(one["verified"] == (one["result"]["violations"] == 0));
      if (faults == "--loss 1") CHECK(one["faults"]["lost"] == one["messages"]);
      if (faults == "--crash 1") CHECK(one["result"]["violations"] == 0);
    }
  }
}

TEST_CASE("violations are the survivors that are wrong") {
  const Shell shell;
  const auto violations = [&](const std::string& run) {
    return RecordOfCommand(shell, run)["result"]["violations"];
  };
  CHECK(violations("lockstep run luby path:50 --loss 1") == 50);
  CHECK(violations("lockstep run flood path:50 --loss 1") == 49);
  CHECK(violations("lockstep run bfs path:50 --source 0 --loss 1") == 49);
  // To crash before the first round is to be no part of the graph.
  for (const std::string run :
       {"lockstep run luby -k 2", "lockstep run flood",
        "lockstep run bfs --source 0", "sleeping-mis run sleeping-mis"})
    CHECK(violations(run + " grid:20x20 --crash 0.3 --crash-by 1") == 0);

  const Record late = RecordOfCommand(shell,
                                      "lockstep run luby path:500 --crash 0.2 "
                                      "--loss 0.1 -o set --node-costs n");
  std::set<size_t> members;
  for (const auto& row : PlainCsvRows("\n" + shell.Read("set")))
    members.insert(std::stoull(row[0]));
  uint64_t wrong = 0;
  for (const auto& row : PlainCsvRows(shell.Read("n"))) {
    const size_t node = std::stoull(row[0]);
    const bool covered =
        members.contains(node - 1) || members.contains(node + 1);
    wrong += !row[1].empty() && covered == members.contains(node) ? 1 : 0;
  }
  CHECK(wrong > 0);
  CHECK(late["result"]["violations"] == wrong);
}

TEST_CASE("a plugin that faults keep from ending is given up") {
  const Shell shell;
  const Record record =
      RecordOfCommand(shell, "matching run matching path:20 --loss 1");
  CHECK(record["result"]["gave_up"] == true);
  CHECK(record["result"]["violations"] == 20);
  CHECK(record["messages"] > 0);
}

TEST_CASE("a report charts the share of right runs against the loss" *
          NeedsBrowser()) {
  const Shell shell;
  shell.Out(
      "lockstep sweep --algorithm luby --graph path:9 --loss 0,1 --seed 1,2 -o "
      "r && lockstep report r -o r.html");
  CheckContains(Browse(shell, R"(
    const points = (id) => Chart.getChart(id).data.datasets.at(-1).data
        .map((point) => `${point.x}:${point.median}`);
    return `${$('#x').value} ${points('scaling-right')} ${points('scaling-figure')}`;)"),
                {"loss 0:1,1:0 0:0,1:9"});
}

TEST_CASE("faults are refused with their cause") {
  const Shell shell;
  for (const std::string value : {"1.5", "-0.1", "nan", "half"})
    shell.Fails("lockstep run luby path:3 --loss=" + value, 2,
                "--loss must be a probability");
  shell.Fails("lockstep run bfs path:3 --crash 0.1", 2, "give --source");
  shell.Fails("lockstep run digit-ruling path:3 --linial --noise 0.1", 2,
              "--linial relies");
  CheckContains(shell.Run("lockstep run flood path:3 --noise 0.1").err,
                {"--noise had no effect"});
}

TEST_CASE("a sweep takes lists of faults, and its wrong runs have not failed") {
  const Shell shell;
  const std::string sweep =
      "lockstep sweep --algorithm luby --graph path:50 --threads 1 --per-node "
      "-o r";
  shell.Out(sweep);
  shell.Out(sweep + " --loss 0.0,0.50,1");
  shell.Out(sweep + " --loss 0.5");
  CHECK(shell.Out("wc -l < r") == "3\n");
  CheckContains(shell.Read("r"), {R"("loss":0.5,)"});
  CheckContains(
      shell.Out("lockstep export r --to csv"),
      {"luby/k:1/path:50/loss:0.5/threads:1/seed:1,", ",loss,", ",faults.lost,",
       ",per_node.awake.mean,", ",result.violations"});
  shell.Out("lockstep compare r r");
}

TEST_CASE(
    "the sleeping MIS is awake for as long on a large graph as on a small") {
  const Shell shell;
  for (const std::string graph : {"torus:20x20", "torus:150x150"}) {
    const Record record = RecordOfCommand(
        shell, "sleeping-mis run sleeping-mis " + graph + " --per-node");
    CHECK(record["verified"] == true);
    CHECK(record["rounds"] > 1'000'000);
    CHECK(record["per_node"]["awake"]["mean"] < 8);
  }
  shell.Out("sleeping-mis audit sleeping-mis --pairs 20");
}

}  // namespace
}  // namespace lockstep::testing
