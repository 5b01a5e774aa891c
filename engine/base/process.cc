#include <lockstep/engine/base/process.h>

// This file is compiled by itself, so that no use of them is bound to this
// copy.
extern "C" {
constinit lockstep::internal::ProcessState lockstep_process_1;
constinit thread_local lockstep::internal::ThreadState lockstep_thread_1;
}
