#pragma once

#include <absl/functional/function_ref.h>

#include <lockstep/bench/experiment/request/request.h>

namespace lockstep::experiment {

// Runs `body` with the request's threads and within its limit on memory. That
// limit is the whole process's, so it binds other threads' calls too until
// `body` has ended.
void WithinLimits(const Request& request, absl::FunctionRef<void()> body);

}  // namespace lockstep::experiment
