// What the commands say of themselves, for other programs to show.
#pragma once

#include <span>
#include <string>

#include <lockstep/bench/cli/terminal/command.h>

namespace lockstep::cli {

using Commands = std::span<const Command* const>;

// The page lockstep(1), in roff.
std::string ManualPage(Commands commands, const std::string& version);

// A script for bash to source.
std::string BashCompletion(Commands commands);

}  // namespace lockstep::cli
