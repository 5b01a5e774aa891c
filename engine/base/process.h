// The little state that must be one per process.
//
// lockstep is linked statically and its symbols are hidden, so a process has a
// copy of it in each shared library that uses it. The copies may hand each
// other graphs, or run each other's plugins. They must then agree on the memory
// in use and on the threads of a loop. So the two variables below are the only
// symbols that a library exports, and the dynamic linker picks one of each.
//
// Their number must rise with any change to these structs, or to the layout of
// what one copy can hand to another, such as Algorithm and Network.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include <lockstep/engine/base/spelling.h>

namespace lockstep::internal {

struct Registry;

struct ProcessState {
  // See memory.cc. The limit is 0 until one is given or measured.
  std::atomic<uint64_t> bytes_in_use = 0;
  std::atomic<uint64_t> byte_limit = 0;
  std::atomic<uint64_t> peak_bytes = 0;
  std::atomic<uint64_t> unmeasured_from = 0;

  // Whether this is the child of a fork that may have left oneTBB broken.
  std::atomic<bool> forked = false;

  std::atomic<Spelling> spelling = nullptr;

  // A list of each copy's plugins, and its lock. See plugin/algorithm.cc.
  Registry* registries = nullptr;
  std::atomic<bool> registries_locked = false;
};

struct ThreadState {
  size_t threads = 0;  // Set by WithThreads and inside a loop; otherwise 0.
  size_t index = 0;    // This thread's number in the loop that it is in.
};

}  // namespace lockstep::internal

extern "C" {
[[gnu::visibility("default")]] extern constinit lockstep::internal::ProcessState
    lockstep_process_1;
[[gnu::visibility(
    "default")]] extern constinit thread_local lockstep::internal::ThreadState
    lockstep_thread_1;
}

namespace lockstep::internal {

inline ProcessState& ThisProcess() { return lockstep_process_1; }
inline ThreadState& ThisThread() { return lockstep_thread_1; }

}  // namespace lockstep::internal
