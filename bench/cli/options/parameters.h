// Plugins' parameters as options of the command line.
#pragma once

#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::cli {

Option ParameterOption(const Parameter& parameter);
// A line for each of --input and --weights that the algorithm takes.
std::vector<std::string> Needs(const Algorithm& algorithm);

// Adds the parameters of every registered algorithm, because options may come
// before the algorithm's name. The help shows those of the one in `words`.
void AddParameterOptions(Words words, Syntax& syntax);
// For a sweep: those of all algorithms, with none of them in the help.
void AddAllParameterOptions(Syntax& syntax);

}  // namespace lockstep::cli
