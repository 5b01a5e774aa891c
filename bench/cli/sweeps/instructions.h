#pragma once

#include <lockstep/bench/experiment/records/record.h>
#include <lockstep/bench/experiment/sweeps/plan.h>

namespace lockstep::cli {

// Does the job once more, on one thread under valgrind, and adds the number of
// its instructions to the `record` of its ordinary run. Throws a Failure.
void CountInstructions(const experiment::Job& job, experiment::Record& record);

}  // namespace lockstep::cli
