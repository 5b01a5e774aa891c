// What the first release wrote stays good.
#include <set>

#include <absl/strings/str_split.h>
#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

const std::string kCopyRelease =
    "cp -r '" LOCKSTEP_SOURCE "'/tests/bench/release/* .";

std::set<std::string> LineSet(const std::string& text) {
  return absl::StrSplit(text, '\n');
}

TEST_CASE("a sweep of the release resumes, with the same job keys") {
  const Shell shell;
  shell.Out(kCopyRelease);
  CHECK(LineSet(shell.Out("lockstep sweep --file runs.sweep --dry-run")) ==
        LineSet(shell.Read("jobs.txt")));
  const std::string before = shell.Read("sweep.jsonl");
  const std::string sweep = "lockstep sweep --file runs.sweep -o sweep.jsonl";
  CheckContains(shell.Run(sweep).err,
                {"0 done now, 21 already recorded, 1 failed",
                 "records of commit dff3ea7"});
  CHECK(shell.Read("sweep.jsonl") == before);

  // It has no fingerprints, but the number of edges can show a change too.
  CheckContains(shell.Run("echo a,f,x >>towns.csv; " + sweep).err,
                {"2 done now"});
}

TEST_CASE("a sweep of the release ff906ee resumes, and keeps its runs' names") {
  const Shell shell;
  shell.Out(kCopyRelease + "; mv ff906ee/* .");
  CheckContains(
      shell.Run("lockstep sweep --file runs.sweep -o sweep.jsonl").err,
      {": 0 done now"});
  shell.Out("lockstep sweep --file runs.sweep -o new");
  for (const std::string file : {"sweep.jsonl", "new"}) {
    CHECK(LineSet(shell.Out("lockstep export " + file +
                            " --to csv | cut -d, -f1")) ==
          LineSet(shell.Read("names.txt")));
  }
}

TEST_CASE("records of the release export, compare and report by their names") {
  const Shell shell;
  shell.Out(kCopyRelease);
  const Record exported = Record::parse(shell.Read("export.json"));
  CHECK(Record::parse(shell.Out("lockstep export sweep.jsonl run.json --to "
                                "github-action --metrics rounds")) == exported);

  shell.Run(
      "lockstep sweep --file runs.sweep -o new; lockstep run luby "
      "towns.csv -k 2 --threads 2 --seed 5 --json >>new");
  const std::string verdict =
      shell.Run("cat sweep.jsonl run.json | lockstep compare - new").out;
  CheckContains(verdict, {"21 runs compared"});
  CHECK(verdict.find("only in") == std::string::npos);

  const std::string page =
      shell.Out("lockstep report sweep.jsonl run.json -o -");
  for (const Record& entry : exported) {
    const std::string name = entry["name"];
    CheckContains(page, {'"' + name.substr(0, name.rfind(' ')) + '"'});
  }
}

}  // namespace
}  // namespace lockstep::testing
