#pragma once

#include <string>

namespace lockstep::cli {

// From this call on, SIGINT, SIGTERM and SIGHUP lead to StopBy, whatever the
// process is doing. A closed pipe or a file size limit becomes an error of the
// write. An uncaught exception cleans up as a signal does. The three signals
// are blocked in the calling thread, so a child process needs a mask of its
// own.
void HandleSignals();

// Discards every unfinished Destination, tells why, and dies of the signal. A
// shell stops its loop only if the program dies of SIGINT, not if it exits.
[[noreturn]] void StopBy(int signal);

// Names one more file for StopBy to remove, in place of the last; "" for none.
void RemoveOnStop(const std::string& path);

struct Uncaught {
  std::string message;
  bool is_limit = false;  // Otherwise it is a bug.
};

// Describes the exception that is being handled, or is ending the process.
Uncaught UncaughtCause();

}  // namespace lockstep::cli
