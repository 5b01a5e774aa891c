// A parameter that an algorithm gained after the first release must, at its
// default, leave the names and keys of its runs as they were.
#include <set>

#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

const std::string kCopyOldRuns =
    "cp '" LOCKSTEP_SOURCE "'/tests/bench/release/deterministic.* .";
const std::string kOldSweep = "lockstep sweep --file deterministic.sweep ";

std::set<std::string> ExportedNames(const Shell& shell,
                                    const std::string& file) {
  std::set<std::string> names;
  for (const Record& entry : Record(Record::parse(shell.Out(
           "lockstep export --to github-action --metrics rounds " + file)))) {
    names.insert(entry["name"].get<std::string>());
  }
  return names;
}

TEST_CASE("--quick-passes and --method at their defaults restart no sweep") {
  const Shell shell;
  shell.Out(kCopyOldRuns);
  for (const char* more : {"", " --method derandomized"}) {
    CheckContains(shell.Run(kOldSweep + "-o deterministic.jsonl" + more).err,
                  {"0 done now, 8 already recorded"});
  }
  CheckContains(
      shell.Out(kOldSweep + "--method hashed --dry-run"),
      {"decompose/k:2/method:hashed/graph:star:40/threads:1/seed:1/repeat:1"});
}

TEST_CASE("--quick-passes and --method at their defaults split no history") {
  const Shell shell;
  shell.Out(kCopyOldRuns);
  const std::set<std::string> old = ExportedNames(shell, "deterministic.jsonl");
  REQUIRE(old.size() == 8);
  for (const char* more : {"", " --method derandomized"}) {
    CAPTURE(std::string(more));
    shell.Out(kOldSweep + "-o - >new" + more);
    CHECK(ExportedNames(shell, "new") == old);

    const std::string verdict =
        shell.Run("lockstep compare deterministic.jsonl new").out;
    CheckContains(verdict, {"8 runs compared"});
    CHECK(verdict.find("only in") == std::string::npos);

    const std::string page = shell.Out("lockstep report new -o -");
    for (const std::string& name : old)
      CheckContains(page, {'"' + name.substr(0, name.rfind(' ')) + '"'});
    CHECK(page.find("/method:") == std::string::npos);
    CHECK(page.find("/quick-passes:") == std::string::npos);
  }

  shell.Out(
      "lockstep run det-ruling star:40 -k 2 --quick-passes 0 --json >other");
  CheckContains(*ExportedNames(shell, "other").begin(), {"/quick-passes:0/"});
}

TEST_CASE("runs that share a name are the same run") {
  const Shell shell;
  const auto counts = [&](const std::string& more) {
    const Record record = Record::parse(
        shell.Out("lockstep run det-ruling grid:20x20 -k 2 --json " + more));
    return std::pair(record["rounds"].dump(), record["bits"].dump());
  };
  CHECK(counts("--free-bits 4") == counts(""));
  CHECK(counts("--free-bits 2") != counts(""));
}

}  // namespace
}  // namespace lockstep::testing
