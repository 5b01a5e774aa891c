#include <lockstep/engine/base/process.h>

// They are weak, so that no compiler binds this copy's uses to this copy.
extern "C" {
[[gnu::weak]] constinit lockstep::internal::ProcessState lockstep_process_1;
[[gnu::weak]] constinit thread_local lockstep::internal::ThreadState
    lockstep_thread_1;
}
