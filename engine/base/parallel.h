// The only door to oneTBB. Loops run in the calling thread's task arena, within
// the caps of thread_limits.h. They always do all their work, even if the host
// cancels the task from which it called.
//
// The other headers of this folder know nothing of graphs either. failure.h
// says how errors travel, and spelling.h how they name options. memory.h counts
// every large allocation, which buffer.h wraps as an array. system_limits.h and
// thread_limits.h find out what the process may use, and process.h holds what
// all copies of lockstep in it share. vector_kernels.h has the loops that use
// vector instructions.
#pragma once

#include <cstddef>
#include <exception>
#include <string>

#include <absl/functional/function_ref.h>

namespace lockstep {

// Calls body(begin, end) on disjoint ranges that cover 0 to count - 1, in
// parallel, and splits no range of `grain` items or fewer. Everything before
// the call happens before each range, and each range before the return. An
// exception from `body` is rethrown. While a thread waits for a nested loop it
// runs nothing from an outer one, so per-thread scratch stays its own.
void ParallelFor(size_t count, size_t grain,
                 absl::FunctionRef<void(size_t, size_t)> body);

// The message for what oneTBB throws when it cannot start a thread.
std::string ThreadRefusal(const std::exception& error);

// How many threads a loop may use here.
size_t ThreadCount();

// The calling thread's number, below ThreadCount(). Only for the body of a
// ParallelFor.
size_t ThreadIndex();

inline constexpr size_t kMaxThreads = 1024;

// Runs `body` with `threads` threads for its loops, even if the machine has
// fewer cores; 0 keeps ThreadCount(). It gets fewer only if the host has
// limited oneTBB, or in the child of a fork.
void WithThreads(size_t threads, absl::FunctionRef<void()> body);

}  // namespace lockstep
