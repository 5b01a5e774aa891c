// The manual page and the completion.
#include <doctest/doctest.h>

#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("the manual page has the commands, options and plugins, as text") {
  const Shell shell;
  CheckContains(shell.Out("lockstep-plugins --manual"),
                {".TH LOCKSTEP 1", "lockstep compare OLD NEW [OPTIONS]\n",
                 "\\-\\-shard I/N\n", "the promise of everyone\n",
                 "\\-\\-mood calm|wild\n", "\n\\&.so \\efB, \\(aqif\\(aq\n"});
}

TEST_CASE("bash completes commands, algorithms, options and their values") {
  const Shell shell;
  shell.Out("lockstep-plugins --completion >script");
  const auto offers = [&](const std::string& words) {
    return shell.Out("source ./script; COMP_WORDS=(lockstep " + words +
                     "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _lockstep; "
                     "echo -n \"${COMPREPLY[*]}\"");
  };
  CHECK(offers("co") == "convert compare");
  CHECK(offers("run --seed 3 st") == "stall-run stall-verify");
  CHECK(offers("run everyone --mo") == "--mood");
  CHECK(offers("run volume --mo").empty());
  CHECK(offers("run everyone g --mood ''") == "calm wild");
  CHECK(offers("run everyone g --ids = r") == "reversed random");
  CHECK(offers("sweep --algorithm wrong,ev") == "wrong,everyone");
  CHECK(offers("export r --to ''") == "github-action bencher csv latex");
  CHECK(offers("info g --format edgel") == "edgelist");
  // These are left to bash, which offers files.
  CHECK(offers("run everyone ''").empty());
  CHECK(offers("run -o ''").empty());
  // A plugin's text is never run.
  CHECK(offers("run fatal --end '$'") == "\\$\\(touch\\ \\'x\\'\\)");
  CHECK(shell.Files() == "script");
}

}  // namespace
}  // namespace lockstep::testing
