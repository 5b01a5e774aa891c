// Help, and what is refused.
#include <utility>

#include <doctest/doctest.h>

#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("help lists the commands, and each has its own") {
  const Shell shell;
  const std::string usage = shell.Out("lockstep --help");
  for (const std::string name : {"run", "list", "info", "convert", "verify"}) {
    CheckContains(usage, {"\n  " + name + " "});
    const std::string help = shell.Out("lockstep " + name + " --help");
    CheckContains(help, {"Usage: lockstep " + name});
    CHECK(shell.Out("lockstep help " + name) == help);
  }
  const Outcome bare = shell.Run("lockstep");
  CHECK(bare.status == 2);
  CHECK(bare.err == usage);
}

TEST_CASE("a program offers the plugins that it links, and no others") {
  const Shell shell;
  const std::string list = shell.Out("lockstep-plugins list");
  CheckContains(list, {"the summary of everyone", "the promise of everyone",
                       "--mood calm|wild", "gnm:", "edgelist"});
  CHECK(list.find("luby") == std::string::npos);
  CheckContains(shell.Out("lockstep list"), {"luby", "bfs", "flood"});

  CheckContains(shell.Out("lockstep-plugins run --help"),
                {"the summary of everyone", "--max-rounds R"});
  const std::string help = shell.Out("lockstep-plugins run everyone --help");
  CheckContains(help, {"--size S", "a number of the test's own (default: 7)",
                       "--home LABEL", "the promise of everyone"});
  CHECK(shell.Out("lockstep-plugins run volume -h").find("--size") ==
        std::string::npos);
}

TEST_CASE("a bad option is refused by name before the graph is read") {
  const Shell shell;
  const std::pair<const char*, const char*> cases[] = {
      {"--sed 3", "unknown option '--sed'; did you mean '--seed'?"},
      {"--frobnicate", "unknown option '--frobnicate'"},
      {"extra", "unexpected argument 'extra'"},
      {"--source 1", "luby has no option --source"},
      {"-k 0", "-k must be"},
      {"-k 1.5", "-k must be"},
      {"--seed -1", "--seed must be"},
      {"--seed 18446744073709551616", "--seed must be"},
      {"--seed 1 --seed 2", "--seed is given more than once"},
      {"--seed", "--seed needs a value"},
      {"-o --json", "-o needs a value"},
      {"-o ''", "-o needs a value"},
      {"--json=maybe", "--json must be"},
      {"--threads 0", "--threads must be"},
      {"--threads 1e9", "--threads must be"},
      {"--bandwidth 0", "--bandwidth must be"},
      {"--bandwidth lots", "--bandwidth must be"},
      {"--ids sorted", "--ids must be one of input, reversed, random"},
      {"--known-n 1e18", "--known-n must be"},
      {"--known-degree x", "--known-degree must be"},
      {"--max-rounds x", "--max-rounds must be"},
      {"--max-memory 0", "--max-memory must be"},
      {"--max-memory 5X", "--max-memory must be"},
      {"--max-memory nanG", "--max-memory must be"},
      {"--max-memory 1e9T", "--max-memory must be"},
      {"--format nonsense", "'nonsense'"},
      {"--subset nothing", "--subset: cannot read 'nothing'"},
      {"-o nowhere/set", "nowhere/set"},
      {"-o .", "'.'"},
      {"-o set --trace nowhere/t", "nowhere/t"},
      {"--json -o -", "--json and --output"},
      {"--json -o /dev/stdout", "--json and --output"},
      {"--json --trace -", "--json and --trace"},
  };
  for (const auto& [words, message] : cases) {
    shell.Fails(std::string("lockstep run luby absent ") + words, 2, message);
  }
  shell.Fails("lockstep convert absent -o g --to nonsense", 2, "'nonsense'");
  shell.Fails("lockstep convert absent -o g.zip", 2, ".zip");
  CHECK(shell.Files().empty());
}

TEST_CASE("other mistakes give status 2 and name the cause") {
  const Shell shell;
  const std::pair<const char*, const char*> cases[] = {
      {"lockstep rnu", "did you mean 'run'?"},
      {"lockstep run lubi path:3", "did you mean 'luby'?"},
      {"lockstep run luby", "GRAPH is required"},
      {"lockstep run --zzz 2 luby path:3", "unknown option '--zzz'"},
      {"lockstep run luby absent", "'absent'"},
      {"lockstep run flood path:3 -k 2", "flood has no option -k"},
      {"lockstep run bfs path:3 --source 9", "--source"},
      {"lockstep run luby path:9 --known-n 8", "--known-n"},
      {"lockstep run luby path:9 --known-degree 1", "--known-degree"},
      {"lockstep run luby - --subset -", "cannot both be standard input"},
      {"echo 77 | lockstep run luby path:3 --subset -", "'77'"},
      {"lockstep convert path:3", "-o is required"},
      {"lockstep verify path:3 - --domination 1", "--independence is required"},
      {"lockstep-plugins run everyone path:3 --mood sad", "--mood must be"},
      {"lockstep-plugins run clash path:3", "a parameter --seed"},
  };
  for (const auto& [command, message] : cases) shell.Fails(command, 2, message);
}

TEST_CASE("an output may not be an input or the other output") {
  const Shell shell;
  shell.Write("g", "1 2\n");
  shell.Write("q", "1\n");
  shell.Out("ln -s g soft; ln g hard; ln -s new dangling");
  for (const std::string words :
       {"run luby g -o ./g", "run luby g -o soft", "run luby g --trace hard",
        "run luby - -o g <g", "run luby g --subset q -o q",
        "run luby g -o new --trace ./new", "run luby g -o new --trace dangling",
        "run luby g -o - --trace -", "convert g -o g"}) {
    shell.Fails("lockstep " + words, 2, "is the same file as");
  }
  CHECK(shell.Read("g") == "1 2\n");
  CHECK(shell.Files() == "dangling g hard q soft");
  shell.Out("lockstep run luby g -o /dev/null --trace /dev/null --json");
}

}  // namespace
}  // namespace lockstep::testing
