#pragma once

#include <sys/types.h>

namespace lockstep::experiment {

// As fork(), but the child has no signal blocked, and the kernel kills it when
// the calling thread ends, however it ends. Throws a limit Failure.
pid_t ForkBoundChild();

// Waits for the child's end, and returns its status as waitpid gives it.
int AwaitChild(pid_t child);

}  // namespace lockstep::experiment
