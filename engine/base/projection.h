// What a run would take on more cores than this machine has, by simulation.
//
// The run is told that it has so many threads, and takes the paths that it
// would take with them. But each parallel loop runs its tasks one after another
// on the calling thread, and times them. Each task goes to the simulated thread
// that is free first, and the loop is charged until the last one is done, plus
// a cost for its fork and join. Time outside the loops is charged in full.
//
// So thin rounds and long tasks count. Memory bandwidth, and cache lines that
// move between cores, do not. Times are the thread's processor time, since one
// task that waited for another program would hold up its whole loop.
#pragma once

#include <cstddef>

#include <absl/functional/function_ref.h>

namespace lockstep {

struct Projection {
  double serial_seconds = 0;  // Outside the loops.
  double loop_seconds = 0;    // What the loops would take.
};

// Runs `body` as if on `threads` threads. A fork and join costs
// `fork_seconds` for each doubling of the threads.
Projection Project(size_t threads, double fork_seconds,
                   absl::FunctionRef<void()> body);

// Measures what a fork and join adds to a loop on two real threads.
double ForkSeconds();

namespace internal {

// Whether this thread is inside Project.
bool IsProjecting();
// ParallelFor, if it is.
void ProjectLoop(size_t count, size_t grain,
                 absl::FunctionRef<void(size_t, size_t)> body);

}  // namespace internal
}  // namespace lockstep
