// How many threads a call takes when its caller names no number.
#pragma once

#include <cstddef>

namespace lockstep {

// The most that a library call takes: the variable LOCKSTEP_THREADS, or else
// OMP_NUM_THREADS, which process pools set for their workers. A CPU quota
// lowers it further, since oneTBB heeds a process's affinity but no quota. All
// are read once. Throws an input Failure if LOCKSTEP_THREADS is no number.
size_t LibraryThreadCap();

// What a program of ours takes: every core, within LOCKSTEP_THREADS and the
// quota. OMP_NUM_THREADS is left out, because clusters set it for other
// programs, and the threads are part of a run's name.
size_t ProgramThreads();

// The child of a fork runs every loop on its one thread, because oneTBB's
// threads and locks do not survive a fork. A child that knows that its parent
// never started them may call this to have threads again.
void AllowThreadsAfterFork();

}  // namespace lockstep
