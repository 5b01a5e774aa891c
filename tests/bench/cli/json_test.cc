// Everything that the commands print as JSON.
#include <cstdint>
#include <set>
#include <sstream>

#include <absl/strings/str_split.h>
#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "tests/bench/cli/shell.h"
#include "tests/support/real_graphs.h"

namespace lockstep::testing {
namespace {

using Json = nlohmann::json;

Json OneLine(const std::string& text) {
  REQUIRE(text.find('\n') + 1 == text.size());
  return Json::parse(text);
}

Json Ask(const Shell& shell, const std::string& command) {
  return OneLine(shell.Out(command + " --json"));
}

// Checks the fields that `expected` has.
void CheckFields(const Json& actual, const char* expected) {
  const Json fields = Json::parse(expected);
  for (const auto& field : fields.items()) {
    INFO(field.key());
    CHECK(actual.at(field.key()).dump() == field.value().dump());
  }
}

uint64_t Count(const Json& object, const char* key) {
  REQUIRE(object.at(key).is_number_unsigned());
  return object.at(key).get<uint64_t>();
}

TEST_CASE("the record has every field, with the defaults") {
  const Shell shell;
  const Json record = Ask(shell, "lockstep run luby clique:5");
  CheckFields(record, R"({
    "schema": 1, "algorithm": "luby", "seed": 1, "bandwidth": 32,
    "ids": "input", "known_n": 5, "known_degree": 4, "subset": null,
    "graph": {"source": "clique:5", "nodes": 5, "edges": 10, "max_degree": 4,
              "format": "generator"},
    "guarantee": {"independence": 2, "domination": 1}, "verified": true})");
  CheckFields(record.at("parameters"), R"({"k": 1})");
  CheckFields(record.at("result"),
              R"({"size": 1, "independence": null, "domination": 1})");
  for (const char* key : {"threads", "rounds", "active_rounds", "messages",
                          "bits", "max_edge_bits", "peak_memory_bytes"}) {
    CHECK(Count(record, key) > 0);
  }
  for (const char* key : {"load", "run", "verify"}) {
    CHECK(record.at("seconds").at(key).get<double>() > 0);
  }
  CHECK(record.at("seconds").at("cpu").get<double>() > 0);
  CHECK(record.at("seconds").contains("waiting"));
  const Json& context = record.at("context");
  for (const char* key : {"version", "commit", "compiler", "cpu", "date"}) {
    CHECK_FALSE(context.at(key).get<std::string>().empty());
  }
  CheckContains(shell.Out("lockstep --version"),
                {context.at("version").get<std::string>(),
                 context.at("commit").get<std::string>()});
}

TEST_CASE("each option reaches the record, with integers exact") {
  const Shell shell;
  shell.Write("q", "0\n1\n8\n");
  const Json record = Ask(
      shell,
      "lockstep run --seed 18446744073709551615 -k2 luby --threads=3 path:9 "
      "--bandwidth unlimited --ids reversed --known-n 1e6 --known-degree 7 "
      "--subset q --no-verify --max-rounds 1e18 --max-memory 1.5GiB");
  CheckFields(record, R"({
    "seed": 18446744073709551615, "threads": 3, "bandwidth": "unlimited",
    "ids": "reversed", "known_n": 1000000, "known_degree": 7, "subset": "q",
    "guarantee": {"independence": 3, "domination": 2}, "verified": null})");
  CHECK(Count(record.at("result"), "size") == 2);

  CheckFields(Ask(shell, "lockstep run luby path:9 --known-n 1048576"),
              R"({"bandwidth": 80})");
  CheckFields(Ask(shell, "lockstep run luby path:9 --bandwidth 2"),
              R"({"bandwidth": 2, "max_edge_bits": 2, "verified": true})");
}

TEST_CASE("a run can be repeated from its record") {
  const Shell shell;
  const Json first = Ask(
      shell, "lockstep run luby grid:20x20 -k 2 --ids random --seed 5 -o a");
  const Json second = Ask(
      shell, "lockstep run luby grid:20x20 -k 2 --ids random -o b --threads 1" +
                 (" --seed " + first.at("seed").dump()) +
                 (" --bandwidth " + first.at("bandwidth").dump()) +
                 (" --known-n " + first.at("known_n").dump()) +
                 (" --known-degree " + first.at("known_degree").dump()));
  CHECK(Count(first, "bits") == Count(second, "bits"));
  CHECK(shell.Read("a") == shell.Read("b"));
  shell.Out("lockstep run luby grid:20x20 -k 2 --ids random --seed 6 -o c");
  CHECK(shell.Read("a") != shell.Read("c"));
}

TEST_CASE("the phases and the trace add up to the totals") {
  const Shell shell;
  for (const std::string run :
       {"luby -k 3", "luby --bandwidth 3", "bfs", "flood --ids random"}) {
    INFO(run);
    const Json record =
        Ask(shell, "lockstep run " + run + " grid:30x30 --trace t");
    std::set<std::string> names;
    for (const char* key : {"rounds", "active_rounds", "messages", "bits"}) {
      uint64_t sum = 0;
      for (const Json& phase : record.at("phases")) {
        sum += Count(phase, key);
        names.insert(phase.at("name").get<std::string>());
        CHECK(phase.at("seconds").get<double>() >= 0);
      }
      CHECK(sum == Count(record, key));
    }

    std::istringstream trace(shell.Read("t"));
    std::string line;
    std::getline(trace, line);
    CHECK(line == "round,phase,active_nodes,messages,bits,max_edge_bits");
    uint64_t rows = 0, next = 0, messages = 0, bits = 0, widest = 0;
    for (; std::getline(trace, line); ++rows) {
      const std::vector<std::string> cells = absl::StrSplit(line, ',');
      REQUIRE(cells.size() == 6);
      CHECK(std::stoull(cells[0]) >= next);
      next = std::stoull(cells[0]) + 1;
      CHECK(names.contains(cells[1]));
      CHECK(std::stoull(cells[2]) > 0);
      CHECK(std::stoull(cells[2]) <= 900);
      messages += std::stoull(cells[3]);
      bits += std::stoull(cells[4]);
      widest = std::max<uint64_t>(widest, std::stoull(cells[5]));
    }
    CHECK(next <= Count(record, "rounds"));
    CHECK(rows == Count(record, "active_rounds"));
    CHECK(messages == Count(record, "messages"));
    CHECK(bits == Count(record, "bits"));
    CHECK(widest == Count(record, "max_edge_bits"));
  }
}

TEST_CASE("any file name gives valid JSON") {
  const Shell shell;
  shell.Write("a\xff\"\n", "1 2\n");
  const Json record = Ask(shell, "lockstep run luby a*");
  CHECK(record.at("graph").at("source").get<std::string>() == "a\uFFFD\"\n");
}

TEST_CASE("a wrong answer still gives its record, a witness and status 1") {
  const Shell shell;
  const Outcome run = shell.Run("lockstep-plugins run wrong path:2 --json");
  CHECK(run.status == 1);
  CheckFields(OneLine(run.out),
              R"({"verified": false, "result": {"size": 2}})");
  CHECK(run.err == "lockstep: verification failed: 0 and 1 are both chosen\n");
  CheckFields(Ask(shell, "lockstep-plugins run wrong path:2 --no-verify"),
              R"({"verified": null})");
}

TEST_CASE("a plugin's parameters become options") {
  const Shell shell;
  const auto parameters = [&](const std::string& words) {
    return Ask(shell, "lockstep-plugins run " + words).at("parameters");
  };
  CheckFields(parameters("everyone path:3 -k 1"),
              R"({"size": 7, "loud": false, "mood": "calm", "home": null})");
  CheckFields(
      parameters("--size 1e3 -o volume --loud everyone --mood wild path:3 "
                 "--home 2"),
      R"({"size": 1000, "loud": true, "mood": "wild", "home": "2"})");
  CheckFields(parameters("--loud 11 volume path:3"), R"({"loud": 11})");
}

TEST_CASE("list describes algorithms, generators and formats") {
  const Shell shell;
  const Json list = Ask(shell, "lockstep-plugins list");
  const Json& everyone = list.at("algorithms").at(1);
  CheckFields(everyone, R"({"name": "everyone", "takes_subset": true,
    "summary": "the summary of everyone",
    "guarantee": "the promise of everyone"})");
  const Json& parameters = everyone.at("parameters");
  CheckFields(parameters.at(0), R"({"name": "size", "option": "--size",
    "type": "number", "default": 7, "min": 0, "max": 18446744073709551615})");
  CheckFields(parameters.at(1), R"({"type": "flag", "default": false})");
  CheckFields(parameters.at(2),
              R"({"type": "choice", "choices": ["calm", "wild"]})");
  CheckFields(parameters.at(3), R"({"type": "node", "default": null})");
  CheckContains(list.at("generators").dump(), {"\"grid\"", "\"rmat\""});
  CheckContains(list.at("formats").dump(), {"\"edgelist\""});
}

TEST_CASE("info says what was read and what was dropped") {
  const Shell shell;
  shell.Write("g", "1 2\n2 1\n1 2\n2 3\n3 3\n7 8\n");
  CheckFields(Ask(shell, "lockstep info - --format edgelist <g"), R"({
    "source": "-", "nodes": 5, "edges": 3, "max_degree": 2, "components": 2,
    "format": "edgelist", "dropped_loops": 1, "dropped_repeats": 2})");
}

TEST_CASE("verify reports what it measured") {
  const Shell shell;
  shell.Write("s", "0\n4\n");
  CheckFields(
      Ask(shell, "lockstep verify path:7 s --independence 3 --domination 5"),
      R"({"verified": true, "guarantee": {"independence": 3, "domination": 5},
          "result": {"size": 2, "independence": 4, "domination": 2}})");
}

TEST_CASE("a set written for a real graph verifies under the file's labels" *
          NeedsRealGraphs()) {
  const auto path = RealGraph("as20graph.txt");
  if (!path) return;
  const Shell shell;
  const std::string graph =
      " '" + std::filesystem::absolute(*path).string() + "'";
  const Json run = Ask(shell, "lockstep run luby -k 2 -o set.txt" + graph);
  const Json check = Ask(shell, "lockstep verify" + graph +
                                    " set.txt --independence 3 --domination 2");
  CHECK(Count(run.at("graph"), "nodes") == 6474);
  CHECK(Count(run.at("result"), "size") == Count(check.at("result"), "size"));
}

}  // namespace
}  // namespace lockstep::testing
