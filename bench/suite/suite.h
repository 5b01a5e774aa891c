#pragma once

namespace lockstep::suite {

// Runs the benchmarks with Google Benchmark's flags, then prints the ratios to
// standard error. Returns the exit status: 1 if any case failed.
int Main(int argc, char** argv);

}  // namespace lockstep::suite
