#pragma once

namespace lockstep::cli {

// From now on SIGINT, SIGTERM and SIGHUP discard every unfinished Destination
// and end the process with a message and the status 128 + signal, whatever it
// is doing. A closed pipe or a file size limit becomes an error of the write.
// An uncaught exception discards them too. The three signals are blocked in the
// calling thread, so a child process needs a mask of its own.
void HandleSignals();

}  // namespace lockstep::cli
