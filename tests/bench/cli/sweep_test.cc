#include <set>

#include <absl/strings/str_cat.h>
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

const std::string kSweep =
    "lockstep sweep --algorithm luby,flood --graph path:30 "
    "--graph gnm:n=40,m=90 -k 1,2 --seed 1..3 ";

std::multiset<std::string> Jobs(const std::string& lines) {
  std::multiset<std::string> jobs;
  for (const Record& record : Records(lines)) {
    jobs.insert(record["job"].get<std::string>());
  }
  return jobs;
}

TEST_CASE("a sweep is the product of its lists, with the records of run") {
  const Shell shell;
  const Outcome outcome = shell.Run(kSweep + "-o r");
  CHECK(outcome.status == 0);
  CheckContains(outcome.err, {"[18/18] ", "18 runs: 18 done now"});
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 18);
  Record alone = Record::parse(
      shell.Out("lockstep run luby path:30 -k 2 --seed 3 --json"));
  for (const char* key : {"parameters", "graph", "rounds", "bits", "result"}) {
    CHECK(records[5][key] == alone[key]);
  }
  CHECK(records[5]["job"] == "luby/k:2/graph:path:30/seed:3/repeat:1");
}

TEST_CASE("a sweep loads each graph once") {
  const Shell shell;
  shell.Write("d",
              "--graph -\n--graph path:3\n\n--algorithm luby\n\n"
              "--algorithm bfs\n--repeats 2\n");
  const auto records =
      Records(shell.Out("echo 'a b' | lockstep sweep --file d -o -"));
  REQUIRE(records.size() == 6);
  for (size_t i = 0; i < 6; ++i) {
    CHECK(records[i]["graph"]["edges"] == (i < 3 ? 1 : 2));
  }
}

TEST_CASE("the runs on a graph take turns with their repeats") {
  CHECK(
      Shell().Out("lockstep sweep --algorithm flood --graph path:3 --seed 1,2 "
                  "--repeats 2 --dry-run | cut -d / -f 3- | xargs") ==
      "seed:1/repeat:1 seed:2/repeat:1 seed:1/repeat:2 seed:2/repeat:2\n");
}

TEST_CASE("a plugin's own --labels is a list, and does not reach the reader") {
  const Shell shell;
  const auto records =
      Records(shell.Out("echo a b >g; lockstep-plugins sweep --algorithm namer "
                        "--graph g --labels 1,2 -o -"));
  REQUIRE(records.size() == 2);
  CHECK(records[1]["job"] == "namer/labels:2/graph:g/seed:1/repeat:1");
}

TEST_CASE("a sweep reads a subset once, so it may come from a pipe") {
  const Shell shell;
  const std::string sweep =
      " | lockstep sweep --algorithm luby --graph path:9 --seed 1..3 "
      "--subset - -o -";
  const auto records = Records(shell.Out("printf '0\\n8\\n'" + sweep));
  REQUIRE(records.size() == 3);
  for (const Record& record : records) CHECK(record["result"]["size"] == 2);

  CheckContains(shell.Run("echo 77" + sweep).err, {"3 failed"});
  const Outcome empty = shell.Run("true" + sweep);
  CheckContains(empty.err, {"warning"});
  CHECK(empty.err.find("warning") == empty.err.rfind("warning"));
  CHECK(Records(empty.out).at(2)["warnings"].size() == 1);
}

TEST_CASE("a sweep resumes from any byte, and loses and repeats nothing") {
  const Shell shell;
  shell.Out(kSweep + "-o whole");
  const std::string whole = shell.Read("whole");
  const size_t line = whole.find('\n', whole.size() / 2);
  for (const size_t size : {size_t{0}, size_t{4}, size_t{200}, line - 1, line,
                            line + 1, line + 2, whole.size()}) {
    CAPTURE(size);
    shell.Write("r", whole.substr(0, size));
    shell.Out(kSweep + "-o r");
    CHECK(Jobs(shell.Read("r")) == Jobs(whole));
    if (size >= line) CHECK(shell.Read("r").starts_with(whole.substr(0, line)));
  }
  // Defaults and spellings do not make a run a new one.
  shell.Out(
      "lockstep sweep --algorithm luby --graph path:30 --ids input "
      "--seed 1e0 -o whole");
  CHECK(shell.Read("whole") == whole);
}

TEST_CASE("a sweep that is killed in a run goes on with that run") {
  const Shell shell;
  const std::string sweep =
      "lockstep-plugins sweep --algorithm everyone,stall-run --graph path:3 -o "
      "r";
  shell.Out("mkfifo gate; " + sweep +
            " & exec 3>gate; kill -9 $!; wait; rm gate; wc -l <r >count; " +
            sweep);
  CHECK(shell.Read("count") == "1\n");
  CHECK(Records(shell.Read("r")).size() == 2);
}

TEST_CASE("shards part the sweep, and may share a file") {
  const Shell shell;
  shell.Out(kSweep + "-o whole");
  for (const std::string shards : {"0 1 2 3", "1 2 3 4"}) {
    shell.Out(absl::StrCat("rm -f r; for i in ", shards, "; do ", kSweep,
                           "-o r --shard $i/4 & done; wait"));
    CHECK(Jobs(shell.Read("r")) == Jobs(shell.Read("whole")));
  }
  shell.Fails(kSweep + "-o r --shard 5/4", 2, "--shard");
}

TEST_CASE("a failed run is recorded, and retried only on request") {
  const Shell shell;
  const std::string sweep =
      "lockstep-plugins sweep --algorithm lawless,wrong,everyone --graph g "
      "--graph path:3 -o r";
  CHECK(shell.Run(sweep).status == 1);
  auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 6);
  CheckContains(records[2]["error"], {"'g'"});
  CHECK(records[3]["error"] == "a rule is broken");
  CHECK(records[4]["verified"] == false);
  CHECK(records[5]["verified"] == true);

  shell.Write("g", "1 2\n");
  CheckContains(shell.Run(sweep).err,
                {"0 done now", "5 failed; --retry-failed repeats the 5"});
  CheckContains(shell.Run(sweep + " --retry-failed").err,
                {"5 done now", "4 failed\n"});
  CHECK(shell.Out("lockstep export r --to csv | wc -l") == "7\n");
}

TEST_CASE("a sweep's mistakes come before any run, and spoil no file") {
  const Shell shell;
  const std::string start = "lockstep sweep --graph path:3 -o r --algorithm ";
  shell.Fails(start + "luby,lubby", 2, "did you mean 'luby'");
  shell.Fails(start + "luby -k 1,0", 2, "-k must be");
  shell.Fails(start + "luby --beta 2", 2, "has the option --beta");
  shell.Fails(start + "luby --seed 5..1", 2, "--seed");
  shell.Fails(start + "luby --seed 1..1e12", 2, "at most");
  shell.Write("d", "# Note\n--sead 1\n");
  shell.Fails(start + "luby --file d", 2, "d, line 2: unknown option");
  CHECK(shell.Files() == "d");
  for (const std::string text : {"my notes", "1 2\n3 4\n", "{\"a\":1}"}) {
    shell.Write("r", text);
    shell.Fails(start + "luby", 2, "this is not");
    CHECK(shell.Read("r") == text);
  }
}

TEST_CASE("a full disk leaves whole records") {
  const Shell shell;
  const Outcome outcome = shell.Run("ulimit -f 3; " + kSweep + "-o r");
  CHECK(outcome.status == 3);
  CHECK(shell.Read("r").ends_with("}\n"));
}

TEST_CASE("every algorithm keeps to the counts of the baseline") {
  const Shell shell;
  const std::string data = "'" LOCKSTEP_SOURCE "/data/baseline";
  shell.Out("lockstep sweep --file " + data + ".sweep' -o now");
  const Outcome outcome =
      shell.Run("lockstep compare --metrics counts " + data + ".jsonl' now");
  INFO(outcome.out);
  CHECK(outcome.out.find("runs compared: 0 regressions, 0 improvements") < 5);
  for (const Record& entry :
       Record(Record::parse(shell.Out("lockstep list --json"))["algorithms"])) {
    CheckContains(shell.Read("now"), {"\"algorithm\":" + entry["name"].dump()});
  }
}

}  // namespace
}  // namespace lockstep::testing
