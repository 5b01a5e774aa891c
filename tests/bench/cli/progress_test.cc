#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cstdlib>
#include <future>

#include <doctest/doctest.h>

#include "tests/bench/cli/shell.h"

namespace lockstep::testing {
namespace {

// Reads until `wanted` has come, or nothing comes for `patience` milliseconds.
std::string ReadUntil(int terminal, const std::string& wanted, int patience) {
  std::string text;
  pollfd ready = {.fd = terminal, .events = POLLIN};
  char byte = 0;
  while (!text.ends_with(wanted) && text.size() < 10'000 &&
         poll(&ready, 1, patience) > 0 && read(terminal, &byte, 1) == 1) {
    text += byte;
  }
  return text;
}

TEST_CASE("a terminal shows the stage of a long run, and is left clean") {
  const std::pair<std::string, std::string> stages[] = {
      {"everyone gate", "loading gate"},
      {"stall-run path:3", "running stall-run"},
      {"stall-verify path:3", "verifying"}};
  for (const auto& stage : stages) {
    const Shell shell;
    shell.Out("mkfifo gate");
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    REQUIRE(terminal >= 0);
    REQUIRE(unlockpt(terminal) == 0);
    const std::string command = "TERM=xterm lockstep-plugins run " +
                                stage.first + " 2>" + ptsname(terminal);
    auto run =
        std::async(std::launch::async, [&] { return shell.Run(command); });

    constexpr int kPatience = 60'000;
    CHECK(ReadUntil(terminal, stage.second, kPatience).ends_with(stage.second));
    shell.Write("gate", "1 2\n");
    CHECK(run.get().status == 0);
    CHECK(ReadUntil(terminal, "\n", kPatience).ends_with("\r\x1b[K"));
    close(terminal);
  }
}

}  // namespace
}  // namespace lockstep::testing
