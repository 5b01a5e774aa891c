#pragma once

namespace lockstep::cli {

// The whole `lockstep` program, over every algorithm that is linked in. Returns
// the exit status. It takes over the process's signals, so call it once, from
// main.
int Main(int argc, const char* const* argv);

}  // namespace lockstep::cli
