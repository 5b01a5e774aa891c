#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/experiment/sweeps/plan.h>

namespace lockstep::experiment {

// Keeps the jobs of the shard "I/N". Shards differ in size by at most one job,
// and get like shares of each graph, algorithm and value of a list. Throws an
// input Failure.
void KeepShard(const std::string& shard, std::vector<Job>& jobs);

}  // namespace lockstep::experiment
