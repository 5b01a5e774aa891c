// The benchmark suite and the examples.
#include <fstream>
#include <iterator>
#include <set>
#include <sstream>

#include <doctest/doctest.h>

#include "tests/bench/cli/records.h"
#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

const std::string kOnce = " --benchmark_min_time=1e-9 --benchmark_format=json";

std::string SourceFile(const std::string& path) {
  std::ifstream file(LOCKSTEP_SOURCE "/" + path);
  return {std::istreambuf_iterator<char>(file), {}};
}

TEST_CASE("the suite times every algorithm, with the counts of run") {
  const Shell shell;
  shell.Write("g", "a b\nb c\nc d\n");
  const Record output = Record::parse(
      shell.Out("lockstep-bench --graph g --threads 1,2" + kOnce));
  const Record luby =
      Record::parse(shell.Out("lockstep run luby g -k 3 --json"));
  std::set<std::string> timed;
  int matches = 0;
  for (const Record& row : output["benchmarks"]) {
    for (const char* key : {"real_time", "cpu_time", "time_unit", "bits",
                            "active_rounds", "messages_per_second"}) {
      CHECK(row.contains(key));
    }
    const std::string name = row["name"];
    timed.insert(name.substr(0, name.find('/')));
    if (!name.starts_with("luby/k:3/g/threads:")) continue;
    ++matches;
    CHECK(row["messages"] == luby["messages"]);
    CHECK(row["rounds"] == luby["rounds"]);
  }
  CHECK(matches == 2);
  CHECK(output["context"]["commit"] == luby["context"]["commit"]);
  CHECK(timed.size() ==
        Record::parse(shell.Out("lockstep list --json"))["algorithms"].size());
  CHECK(shell.Run("lockstep-bench --graph missing").status == 2);
  CHECK(shell.Run("lockstep-bench --threads 0").status == 2);
}

TEST_CASE("the suite leaves out the case that is too large") {
  const std::string names = Shell().Out(
      "lockstep-bench --benchmark_list_tests --threads 1 "
      "--benchmark_filter='^q-message/.*/gnm'");
  CheckContains(names, {"k:2/gnm:n=1e5", "k:1/gnm:n=1e6", "k:3/gnm:n=1e6"});
  CHECK(names.find("k:2/gnm:n=1e6") == std::string::npos);
}

TEST_CASE("the examples work, and the plugin gains every program") {
  const Shell shell;
  CHECK(shell.Out("spread-out").starts_with("2 nodes in "));
  shell.Out(
      "coloring sweep --algorithm coloring --graph clique:40 --graph "
      "ba:n=500,m=3 --graph path:1 --bandwidth 2,99 --seed 1..5 -o r");
  const auto records = Records(shell.Read("r"));
  REQUIRE(records.size() == 30);
  CHECK(records[0]["result"]["colors"] == 40);
  CheckContains(shell.Out("coloring-bench --graph grid:5x5" + kOnce),
                {"\"coloring/grid:5x5/threads:1"});
}

TEST_CASE("the README's commands give what it shows") {
  const Shell shell;
  const std::string readme = SourceFile("README.md");
  const size_t start = readme.find("$ build/") + 8;
  std::istringstream shown(
      readme.substr(start, readme.find("```", start) - start));
  std::string line;
  std::getline(shown, line);
  const std::string printed = shell.Out(line);
  int lines = 0;
  while (std::getline(shown, line)) {
    if (line.starts_with("time") || line.starts_with("memory") || line == "...")
      continue;
    CheckContains(printed, {line + '\n'});
    ++lines;
  }
  CHECK(lines > 8);

  CheckContains(readme,
                {"`lockstep run luby grid:20x64 -k 4 --draw grid.svg`"});
  CHECK((shell.Out("lockstep run luby grid:20x64 -k 4 --draw -") ==
         SourceFile("docs/pictures/grid.svg")));
  CHECK(shell.Out("tour run largest path:5 -k 2 -o - | cut -f2 | xargs") ==
        "2 3 4 4 4\n");
  shell.Out("tour audit largest -k 3 --pairs 30");
}

TEST_CASE("all code in the manual of the library is from the examples") {
  std::string sources;
  for (const std::string file :
       {"link/spread_out.cc", "link/CMakeLists.txt", "coloring/coloring.cc",
        "coloring/CMakeLists.txt", "tour/basics.cc", "tour/largest.cc",
        "tour/tools.cc"}) {
    sources += SourceFile("examples/" + file);
  }
  const std::string text =
      SourceFile("README.md") + SourceFile("docs/library.md") +
      SourceFile("docs/tutorial.md") + SourceFile("docs/reference.md") +
      SourceFile("docs/tools.md");
  int blocks = 0;
  for (const std::string fence : {"```cpp\n", "```cmake\n"}) {
    for (size_t at = 0; (at = text.find(fence, at)) != std::string::npos;
         ++blocks) {
      at += fence.size();
      CheckContains(sources, {text.substr(at, text.find("```", at) - at)});
    }
  }
  CHECK(blocks >= 13);
}

}  // namespace
}  // namespace lockstep::testing
