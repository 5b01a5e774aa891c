// The command line. cli.cc finds the command, each of which is a file of
// commands/. terminal/ parses its words, prints, and handles signals. options/
// turns the words into a request for bench/experiment, which does the work.
// sweeps/ runs a sweep's jobs in a worker process, so that a crash costs only
// one.
#pragma once

namespace lockstep::cli {

// The whole `lockstep` program, over every algorithm that is linked in. Returns
// the exit status. It takes over the process's signals, so call it once, from
// main.
int Main(int argc, const char* const* argv);

}  // namespace lockstep::cli
