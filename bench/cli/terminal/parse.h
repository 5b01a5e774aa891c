#pragma once

#include <optional>

#include <lockstep/bench/cli/terminal/command.h>

namespace lockstep::cli {

// Matches `words` to the command's syntax, or throws an input Failure. If they
// ask for help, prints it and returns nullopt.
std::optional<Invocation> Parse(const Command& command, Words words);

}  // namespace lockstep::cli
