// export and compare.
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

Record LubyRecord(const Shell& shell) {
  Record record = Record::parse(
      shell.Out("lockstep run luby path:9 -k 2 --threads 2 --json"));
  record["seconds"].erase("cpu");
  record["seconds"].erase("waiting");
  return record;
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
  shell.Write(
      "r",
      Variations(record, {R"({"graph":{"labels":"name","bipartite":true}})"}));
  CheckContains(shell.Out("lockstep export r --to bencher"),
                {"/path:9/labels:name/bipartite:true/threads:2/"});
}

TEST_CASE("a CSV file has a row for each run, and no formula") {
  const Shell shell;
  shell.Write("r", Variations(LubyRecord(shell),
                              {R"({"graph":{"source":"=1+1"}})",
                               R"({"graph":{"source":" @a,\"b\"\n;-2"}})"}));
  const std::string csv =
      shell.Out("lockstep export r --to csv --metrics bits");
  CHECK(std::count(csv.begin(), csv.end(), '\n') == 3);
  CheckContains(csv, {",subset,bits,size,", ",date,k,", ",luby,'=1+1,9,8,1,2,",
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
  CHECK(status({"1.08", "1.08", "1.08"}) == 0);
  CHECK(status({"1.08", "1.08", "1.08"}, "--threshold 5%") == 1);
  CHECK(status({"2", "2", "9"}) == 1);
  CHECK(status({"2", "2", "2"}, "--floor 1.5") == 0);
  CHECK(status({"9", "9"}) == 0);
  CheckContains(
      shell.Out("lockstep compare old new"),
      {"remark  seconds", "needs 3 repeats", "0 improvements, 1 remark"});
  CHECK(status({"1.3", "1.31", "1.32"}) == 1);
  CHECK(status({"1.1", "1.31", "1.6"}) == 0);
  CHECK(status({"9", "9", "9"}, "--metrics counts") == 0);
  CHECK(status({"0.1"}) == 0);
  CHECK(status({"1"}, "--threshold soon") == 2);
  CHECK(status({"1"}, "--floor -1") == 2);

  shell.Write("old", Variations(record, Times({"3", "1", "1"})));
  CHECK(status({"1.4", "1.4", "1.4"}) == 0);
  CHECK(status({"2", "2", "2"}) == 1);
  shell.Write("old", Variations(record, Times({"1e-4", "1e-4", "1e-4"})));
  CHECK(status({"9e-4", "9e-4", "9e-4"}) == 0);
  CHECK(status({"9e-4", "9e-4", "9e-4"}, "--floor 0") == 1);
}

TEST_CASE("compare tells a busy machine from a slower program") {
  const Shell shell;
  const Record record = LubyRecord(shell);
  const auto run = [](int threads, double seconds, double cpu, double waiting) {
    return Record{
        {"threads", threads},
        {"seconds", {{"run", seconds}, {"cpu", cpu}, {"waiting", waiting}}}};
  };
  const auto status = [&](const Record& old, const Record& now) {
    shell.Write("old", Variations(record, std::vector(3, old.dump())));
    shell.Write("new", Variations(record, std::vector(3, now.dump())));
    return shell.Run("lockstep compare old new").status;
  };
  CHECK(status(run(1, 1, 1, 0), run(1, 4, 1.2, 2.8)) == 0);
  CHECK(status(run(1, 3, 1, 2), run(1, 6, 2, 4)) == 1);
  CHECK(status(run(2, 1, 1.5, 0), run(2, 4, 1.6, 4)) == 0);
  CHECK(status(run(2, 4, 1.5, 4), run(2, 8, 3, 8)) == 1);
  // The same work, but no longer in parallel.
  CHECK(status(run(2, 1, 2, 0), run(2, 2, 2, 0)) == 1);
  Record elsewhere = run(1, 2, 2, 0);
  elsewhere["context"]["cpu"] = "another";
  CHECK(status(run(1, 1, 1, 0), elsewhere) == 0);
}

TEST_CASE("the newest date counts, in whatever order the files are named") {
  const Shell shell;
  const Record record = LubyRecord(shell);
  shell.Write(
      "a",
      Variations(
          record,
          {R"({"rounds":7,"job":"j","context":{"commit":"new","date":"2031-01-01T00:00:00Z"}})"}));
  shell.Write(
      "b",
      Variations(
          record,
          {R"({"rounds":9,"job":"j","context":{"commit":"old","date":"2030-01-01T00:00:00Z"}})"}));
  shell.Write(
      "c",
      Variations(
          record,
          {R"({"error":"retried","job":"j","context":{"commit":"new","date":"2030-06-01T00:00:00Z"}})"}));
  shell.Write(
      "d",
      Variations(
          record,
          {R"({"rounds":8,"context":{"commit":"new","date":"2030-06-01T00:00:00Z"}})"}));
  for (const std::string files : {"a b c", "c b a", "a d"}) {
    const Outcome outcome = shell.Run(
        "lockstep export --to github-action --metrics rounds " + files);
    CHECK(Record::parse(outcome.out).at(0)["value"] == 7);
    CHECK(outcome.err.empty() == (files != "a d"));
  }
  for (const std::string words :
       {"export r --to bencher", "compare a r", "report r -o -"}) {
    CheckContains(shell.Run("cat a d >r; lockstep " + words).err,
                  {"repeats that differ in rounds (8 and 7)"});
  }
}

TEST_CASE("a whole number may be written 12.0, where that is exact") {
  const Shell shell;
  const auto exported = [&](const std::string& change) {
    shell.Write("r", Variations(Record::parse(shell.Read("one")), {change}));
    return shell.Run("lockstep export r --to csv");
  };
  shell.Write("one", LubyRecord(shell).dump());
  CHECK(exported(R"({"schema":1.0,"rounds":12.0,"seed":1.0,"bandwidth":32.0,
                     "known_n":9.0,"parameters":{"k":2.0},"verified":1.0,
                     "bits":9007199254740991.0})")
            .out == exported(R"({"rounds":12,"bits":9007199254740991})").out);
  CHECK(exported(R"({"rounds":12.0})").status == 0);
  for (const std::string number :
       {"12.5", "-1.0", "9007199254740992.0", "1e30"}) {
    CheckContains(exported(R"({"rounds":)" + number + "}").err,
                  {"'rounds' must be an exact whole number"});
  }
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
        line + '\n' + line.substr(0, 50), line.substr(0, 50) + '\n' + line}) {
    CHECK(exported(text) == plain);
  }
  const auto refused = [&](const std::string& text, const std::string& why) {
    shell.Write("r", text);
    shell.Fails("lockstep export r --to csv", 2, why);
  };
  refused("", "no record");
  refused(line + ",", "not a line of JSON");
  refused(line.substr(50) + '\n' + line, "r, line 1");
  refused(Variations(record, {"{}", R"({"bits":1.5})"}), "line 2: 'bits'");
  refused(Variations(record, {R"({"schema":2})"}), "newer lockstep");
  refused(R"({"benchmarks":[]})", "compare.py");
  shell.Fails("lockstep export r --to csv -o r", 2, "same file");
  shell.Fails(
      "lockstep run luby path:3 --json | lockstep export - --to csv --metrics "
      "round",
      2, "--metrics");
}

TEST_CASE("a record that is nested very deep is refused by every reader") {
  const Shell shell;
  std::string record = shell.Out("lockstep run luby path:5 --json");
  record.insert(record.find("\"size\""),
                "\"deep\":" + std::string(100'000, '[') +
                    std::string(100'000, ']') + ",");
  for (const std::string& text : {record, record + record}) {
    shell.Write("r", text);
    for (const std::string command :
         {"export r --to csv", "report r -o p.html", "compare r r",
          "sweep --algorithm luby --graph path:5 -o r"})
      shell.Fails("lockstep " + command, 2, "nested more than 64 deep");
    CHECK(shell.Read("r") == text);
  }
}

}  // namespace
}  // namespace lockstep::testing
