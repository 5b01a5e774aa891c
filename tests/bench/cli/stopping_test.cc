// Limits, failed writes and signals.
#include <doctest/doctest.h>

#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

TEST_CASE("a run that stops early leaves the files as they were") {
  const Shell shell;
  shell.Write("old", "kept");
  const std::string files = " -o old --trace new";
  shell.Fails("lockstep run flood path:500 --max-rounds 400" + files, 3,
              "--max-rounds");
  shell.Fails("lockstep run luby grid:1000x1000 --max-memory 1M" + files, 3,
              "1.0 MiB");
  shell.Fails("lockstep-plugins run lawless path:3" + files, 1,
              "a rule is broken");
  shell.Fails("ulimit -f 1; lockstep run luby path:9000" + files, 3,
              "File too large");
  CHECK(shell.Files() == "old");
  CHECK(shell.Read("old") == "kept");
}

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_CASE("a limit on the address space gives status 3") {
  const Shell shell;
  shell.Write("old", "kept");
  // Neither the graph nor the threads' stacks fit.
  for (const std::string words :
       {"grid:3000x3000 --threads 1", "grid:1000x1000 --threads 1000"}) {
    shell.Fails("ulimit -v 200000; lockstep run luby -o old " + words, 3, "");
    CHECK(shell.Files() == "old");
    CHECK(shell.Read("old") == "kept");
  }
}
#endif

TEST_CASE("a full disk gives status 3") {
  const Shell shell;
  for (const std::string words :
       {"run luby path:9 >", "run luby path:9 --json >", "run luby path:9 -o ",
        "run luby path:9 --trace ", "convert path:9 -o ", "info path:9 >",
        "list >", "--version >", "run --help >"}) {
    shell.Fails("lockstep " + words + "/dev/full", 3, "No space left");
  }
}

TEST_CASE("a closed pipe gives status 3") {
  const Shell shell;
  // Descriptor 4 is a pipe whose only reader has gone.
  const std::string closed = "exec 3<>pipe 4>pipe 3<&-; lockstep >&4 ";
  shell.Out("mkfifo pipe");
  for (const std::string words :
       {"list", "run luby path:9 --json", "run luby path:9 -o -",
        "run luby path:9 --trace -", "convert path:9 -o -"}) {
    shell.Fails(closed + words, 3, "Broken pipe");
  }
}

TEST_CASE("a signal at any stage ends the run and leaves no file") {
  const Shell shell;
  shell.Write("old", "kept");
  shell.Out("mkfifo gate");
  for (const std::string words :
       {"run everyone gate --trace new", "run stall-run path:3 --trace new",
        "run stall-verify path:3 --trace new", "convert gate"}) {
    // Opening the gate returns once the program has got as far as reading it.
    const std::string start =
        "lockstep-plugins " + words + " -o old & exec 3>gate; ";
    shell.Fails(start + "kill -INT $!; wait $!", 130, "interrupted");
    shell.Fails(start + "kill -TERM $!; wait $!", 143, "terminated");
    CHECK(shell.Files() == "gate old");
    CHECK(shell.Read("old") == "kept");
  }
}

TEST_CASE("Graphviz is started with no signal blocked, so Ctrl-C ends it too") {
  const Shell shell;
  shell.Write("neato",
              "#!/bin/bash\nexec grep SigBlk /proc/self/status >mask\n");
  shell.Fails(
      "chmod +x neato; PATH=$PWD:$PATH "
      "lockstep run luby gnm:n=9,m=12 --draw g.svg",
      3, "could not place");
  CHECK(shell.Read("mask") == "SigBlk:\t0000000000000000\n");
}

TEST_CASE("Graphviz does not outlive the program") {
  const Shell shell;
  // The pipe ends when its only writer does.
  shell.Write("neato", "#!/bin/bash\nexec sleep 200 >gate\n");
  shell.Out("chmod +x neato; mkfifo gate");
  for (const std::string signal : {"TERM", "KILL"}) {
    shell.Out(
        "PATH=$PWD:$PATH lockstep run luby tree:9 --draw g.svg & "
        "exec 3<gate; kill -" +
        signal + " $!; cat <&3");
  }
}

TEST_CASE("Ctrl-C stops the shell's loop too") {
  const Shell shell;
  // With job control, the loop has a process group, as on a terminal.
  const Outcome outcome = shell.Run(
      "mkfifo gate; set -m; "
      "bash -c 'for i in 1; do lockstep-plugins run stall-run path:3; echo on; "
      "done' & "
      "exec 3>gate; kill -INT -- -$!; wait $!");
  CHECK(outcome.out.empty());
  CheckContains(outcome.err, {"interrupted"});
}

TEST_CASE("a file is on the disk before it takes the old one's place") {
  const Shell shell;
  shell.Write("old", "kept");
  const std::string run = " lockstep-plugins run everyone path:3 -o old";
  shell.Fails("FAULTY_DISK=1" + run, 3, "Input/output error");
  CHECK(shell.Files() == "old");
  CHECK(shell.Read("old") == "kept");
  shell.Out("SYNC_LOG=log" + run);
  CHECK(shell.Read("log") == "6 bytes\nfolder\n");
}

TEST_CASE("a signal ends a write to a pipe that nobody reads") {
  const Shell shell;
  shell.Fails(
      "mkfifo pipe; lockstep run flood star:100000 -o pipe --trace t & "
      "exec 3<pipe; read -r <&3; kill -INT $!; wait $!",
      130, "interrupted");
  CHECK(shell.Files() == "pipe");
}

}  // namespace
}  // namespace lockstep::testing
