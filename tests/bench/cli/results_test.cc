// export and compare.
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

Record LubyRecord(const Shell& shell) {
  return Record::parse(
      shell.Out("lockstep run luby path:9 -k 2 --threads 2 --json"));
}

std::vector<std::string> Times(const std::vector<std::string>& seconds) {
  std::vector<std::string> changes;
  changes.reserve(seconds.size());
  for (const std::string& time : seconds) {
    changes.push_back(R"({"seconds":{"run":)" + time + "}}");
  }
  return changes;
}

TEST_CASE("dashboards get exact counts and median times under stable names") {
  const Shell shell;
  Record record = LubyRecord(shell);
  record["rounds"] = 10'000'000'000'000'001U;
  shell.Write("r", Variations(record, Times({"1", "5", "2"})) +
                       Variations(record, {R"({"seed":2,"error":"boom"})"}));
  const std::string name = "luby/k:2/path:9/threads:2/seed:1";

  const Outcome action =
      shell.Run("lockstep export r --to github-action --metrics rounds,time");
  CheckContains(action.err, {"seed:2 failed", "boom"});
  const Record entries = Record::parse(action.out);
  REQUIRE(entries.size() == 2);
  CHECK(entries[0].dump() ==
        R"({"name":")" + name +
            R"( rounds","unit":"rounds","value":10000000000000001})");
  CHECK(entries[1]["value"] == 2);

  const Record bencher =
      Record::parse(shell.Out("lockstep export r --to bencher"));
  CHECK(bencher.size() == 1);
  CHECK(bencher[name].size() == 7);
  CHECK(bencher[name]["messages"]["value"] == record["messages"]);
  CHECK(bencher[name]["seconds"].dump() ==
        R"({"lower_value":1.0,"upper_value":5.0,"value":2.0})");

  CheckContains(
      shell.Out("lockstep run bfs path:9 --ids random --bandwidth 9 --known-n "
                "99 --threads 1 --json | lockstep export - --to bencher"),
      {"\"bfs/path:9/bandwidth:9/ids:random/known_n:99/threads:1/seed:1\""});
}

TEST_CASE("a CSV file has a row for each run, and no formula") {
  const Shell shell;
  shell.Write("r", Variations(LubyRecord(shell),
                              {R"({"graph":{"source":"=1+1"}})",
                               R"({"graph":{"source":" @a,\"b\"\n;-2"}})"}));
  const std::string csv =
      shell.Out("lockstep export r --to csv --metrics bits");
  CHECK(std::count(csv.begin(), csv.end(), '\n') == 3);
  CheckContains(csv, {",subset,bits,size,", ",date,k\n", ",luby,'=1+1,9,8,1,2,",
                      R"(,luby," '@a,""b""\x0a;'-2",9,)"});
}

TEST_CASE("compare fails on any rise of a count") {
  const Shell shell;
  const Record record = LubyRecord(shell);
  shell.Write("old", Variations(record, {R"({"rounds":10000000000000000})"}));
  shell.Write("new", Variations(record, {R"({"rounds":10000000000000001,
                                             "threads":7})"}));
  const Outcome worse = shell.Run("lockstep compare old new");
  CHECK(worse.status == 1);
  CheckContains(worse.out, {"WORSE  rounds", "10,000,000,000,000,001  +1"});
  CheckContains(shell.Out("lockstep compare new old"), {"1 improvement"});
  shell.Out("lockstep compare old new --metrics messages");

  shell.Write("failed", Variations(record, {R"({"error":"boom"})"}));
  CHECK(shell.Run("lockstep compare old failed").status == 1);
  shell.Write("other", Variations(record, {R"({"seed":5})"}));
  shell.Fails("lockstep compare old other", 2, "no run in common");
  CheckContains(shell.Out("cat old other | lockstep compare - old"),
                {"seed:5\n  only in OLD"});
}

TEST_CASE("compare fails on a time only beyond the threshold and the noise") {
  const Shell shell;
  const Record record = LubyRecord(shell);
  const auto status = [&](const std::vector<std::string>& seconds,
                          const std::string& options = "") {
    shell.Write("new", Variations(record, Times(seconds)));
    return shell.Run("lockstep compare old new " + options).status;
  };
  shell.Write("old", Variations(record, Times({"0.99", "1", "1.01"})));
  CHECK(status({"1.08"}) == 0);
  CHECK(status({"1.08"}, "--threshold 5%") == 1);
  CHECK(status({"1.3", "1.31", "1.32"}) == 1);
  CHECK(status({"1.1", "1.31", "1.6"}) == 0);
  CHECK(status({"9"}, "--metrics counts") == 0);
  CHECK(status({"0.1"}) == 0);
  CHECK(status({"1"}, "--threshold soon") == 2);
}

TEST_CASE("results are read however they were saved, or refused by line") {
  const Shell shell;
  const Record record = LubyRecord(shell);
  const std::string line = record.dump();
  const auto exported = [&](const std::string& text) {
    shell.Write("r", text);
    return shell.Out("lockstep export r --to csv");
  };
  const std::string plain = exported(line + '\n');
  for (const std::string& text :
       {"\xef\xbb\xbf" + line + "\r\n\r\n", record.dump(2), "[" + line + "]",
        line + '\n' + line.substr(0, 50)}) {
    CHECK(exported(text) == plain);
  }
  const auto refused = [&](const std::string& text, const std::string& why) {
    shell.Write("r", text);
    shell.Fails("lockstep export r --to csv", 2, why);
  };
  refused("", "no record");
  refused(line + ",", "not a line of JSON");
  refused(line.substr(0, 50) + '\n' + line, "r, line 1");
  refused(Variations(record, {"{}", R"({"bits":1e3})"}), "line 2: 'bits'");
  refused(Variations(record, {R"({"schema":2})"}), "newer lockstep");
  refused(R"({"benchmarks":[]})", "compare.py");
  shell.Fails("lockstep export r --to csv -o r", 2, "same file");
  shell.Fails("lockstep export r --to csv --metrics round", 2, "--metrics");
}

}  // namespace
}  // namespace lockstep::testing
