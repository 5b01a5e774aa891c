#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/bench/experiment/sweeps/plan.h>

namespace lockstep::cli {

// The options that a definition may hold too, without the plugins' parameters.
Syntax PlanSyntax();

// The jobs of a command line, and of the definition that its --file names.
//
// A definition has options, one a line, in paragraphs. A paragraph with no
// --algorithm gives defaults to those after it, and the command line overrides
// all. Throws an input Failure, which names the line.
std::vector<experiment::Job> PlanSweep(const Invocation& invocation);

}  // namespace lockstep::cli
