// From the words of a command line to a request.
#pragma once

#include <vector>

#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/bench/cli/terminal/progress.h>
#include <lockstep/bench/experiment/request/options.h>

namespace lockstep::cli {

Option AlgorithmArgument();
Option GraphArgument();

// A command's `own` options, and then those of a request that have `uses`.
Syntax WithOptions(std::vector<Option> own, experiment::Uses uses);

// The request for the ALGORITHM and the GRAPH that were typed, if the command
// has them. Throws an input Failure.
experiment::Request ReadRequest(const Invocation& invocation,
                                const std::vector<Option>& own,
                                experiment::Uses uses);

// Loads the request's graph, and tells the loader's warnings.
experiment::HeldGraph LoadAndWarn(const experiment::Request& request,
                                  Progress& progress);

// Tells the verifier's witness if there is one, and gives the exit status.
Exit Conclude(const std::string& failure);

}  // namespace lockstep::cli
