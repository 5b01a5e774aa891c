// Sweeps in shards, and runs that take their process with them.
#include <algorithm>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("every shard gets a like share of each k and each graph") {
  const Shell shell;
  for (const int shards : {2, 4}) {
    for (const int seeds : {1, 3, 4}) {
      for (int shard = 0; shard < shards; ++shard) {
        const std::string command = absl::StrCat(
            "lockstep sweep --dry-run --algorithm luby --graph path:1 --graph "
            "path:2 --graph path:3 --graph path:4 -k 1..4 --seed 1..",
            seeds, " --shard ", shard, "/", shards);
        CAPTURE(command);
        const std::vector<std::string> parts =
            absl::StrSplit(shell.Out(command), absl::ByAnyChar("/\n"));
        for (const char* part :
             {"k:2", "k:4", "graph:path:1", "graph:path:4"}) {
          // Three seeds straddle the rounds in which jobs are dealt.
          CHECK(std::abs(std::ranges::count(parts, part) -
                         4 * seeds / shards) <= (seeds == 3 ? 1 : 0));
        }
      }
    }
  }
  CHECK(shell
            .Out("lockstep sweep --dry-run --algorithm luby --graph path:1 "
                 "--shard 7/1e18")
            .empty());
}

TEST_CASE("shards joined by cat lose only a torn record") {
  const Shell shell;
  const std::string sweep =
      "lockstep sweep --algorithm luby --graph path:9 --seed 1..4 -o ";
  shell.Out(sweep + "a --shard 0/2; " + sweep + "b --shard 1/2");
  const std::string first = shell.Read("a");
  const size_t second = first.find('\n') + 1;
  for (const size_t size : {second + 1, second + 10, second + 200,
                            first.size() - 2, first.size() - 1}) {
    CAPTURE(size);
    const bool whole = size == first.size() - 1;
    shell.Write("r", first.substr(0, size) + shell.Read("b"));
    const Outcome exported = shell.Run("lockstep export r --to csv");
    CHECK(std::ranges::count(exported.out, '\n') == (whole ? 5 : 4));
    CHECK(exported.err == (whole ? ""
                                 : "lockstep: warning: r, line 2: a record is "
                                   "cut off, and is left out\n"));
    CheckContains(shell.Run(sweep + "r").err,
                  {whole ? "0 done now" : "1 done now"});
    CHECK(shell.Out("lockstep export r --to csv | wc -l") == "5\n");
  }
}

TEST_CASE("a dry run refuses inputs that are not there, and reads none") {
  const Shell shell;
  const std::string start =
      "lockstep sweep --dry-run --algorithm luby --graph ";
  shell.Fails(start + "gird:10x10", 2, "did you mean 'grid'");
  shell.Fails(start + "path:3 --graph missing.txt --shard 0/2", 2,
              "'missing.txt'");
  shell.Fails(start + "regular:n=5,d=3", 2, "must be even");
  shell.Fails(start + ".", 2, "Is a directory");
  shell.Fails(start + "path:3 --subset q", 2, "cannot read 'q'");
  shell.Fails(start + "path:3 --format nonsense", 2, "'nonsense'");
  shell.Out("mkfifo pipe; " + start + "pipe --graph - --graph clique:1e6");
}

TEST_CASE("a run that kills its process gets a record, and the sweep goes on") {
  const Shell shell;
  const std::string sweep =
      "ulimit -c 0; lockstep-plugins sweep --algorithm fatal,everyone --graph "
      "path:3 --end kill,abort,exit,thread -o r";
  CHECK(shell.Run(sweep).status == 1);
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 5);
  CheckContains(records[0]["error"], {"signal 9", "memory"});
  CheckContains(records[1]["error"], {"signal 6"});
  CheckContains(records[2]["error"], {"status 7"});
  CheckContains(records[3]["error"], {"refused a thread"});
  CHECK(records[4]["verified"] == true);
  CHECK(records[0]["fingerprints"] == records[4]["fingerprints"]);
  CheckContains(shell.Run(sweep).err, {"0 done now", "4 failed"});
  CHECK(shell.Files() == "r");
}

TEST_CASE("a pipe is never read a second time, as if it were empty") {
  const Shell shell;
  for (const std::string words :
       {"fatal,everyone --graph -",
        "everyone --graph path:2 --graph path:3 --subset -"}) {
    const std::string text = words.ends_with("subset -") ? "1" : "1 2";
    const auto records =
        Records(shell
                    .Run(absl::StrCat(
                        "echo ", text,
                        " | lockstep-plugins sweep -o - --algorithm ", words))
                    .out);
    REQUIRE(records.size() == 2);
    CheckContains(records[1]["error"], {"can be read only once"});
  }
}

TEST_CASE("a run that twice takes the whole sweep with it is marked") {
  const Shell shell;
  const std::string sweep =
      "lockstep-plugins sweep --algorithm fatal,everyone --end all --graph "
      "path:3 -o r";
  CHECK(shell.Run(sweep).status == 137);
  const Outcome second = shell.Run(sweep);
  CHECK(second.status == 137);
  CheckContains(second.err, {"one more try"});
  CHECK(shell.Run(sweep).status == 1);
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 2);
  CheckContains(records[0]["error"], {"killed twice"});
  CHECK(records[1]["verified"] == true);
  CHECK(shell.Files() == "r");
}

TEST_CASE("a sweep that is asked to stop blames no run") {
  const Shell shell;
  const std::string start =
      "lockstep-plugins sweep --graph path:3 -o r --algorithm ";
  CHECK(shell
            .Run("mkfifo gate; " + start +
                 "stall-run & exec 3>gate; kill $!; wait $!")
            .status == 143);
  CHECK(shell.Files() == "gate r");
  // Slurm signals every process of a job, and may reach the worker first.
  CHECK(shell.Run(start + "fatal --end term").status == 143);
  CHECK(shell.Files() == "gate r");
  CHECK(shell.Read("r").empty());
}

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_CASE("a limit that one run reaches is not held against the next") {
  const Shell shell;
  // The stacks of so many threads do not fit.
  const auto records = Records(
      shell
          .Run("ulimit -v 300000; lockstep sweep --algorithm luby --graph "
               "grid:500x500 --threads 1000,1 -o -")
          .out);
  REQUIRE(records.size() == 2);
  CHECK(records[0].contains("error"));
  CHECK(records[1]["verified"] == true);
}
#endif

}  // namespace
}  // namespace lockstep::testing
