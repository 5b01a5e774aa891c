#pragma once

#include <atomic>
#include <future>
#include <string>
#include <thread>

#include <absl/functional/function_ref.h>

#include <lockstep/bench/experiment/request/request.h>

namespace lockstep::experiment {

// Runs `body` with the request's threads and within its limit on memory. That
// limit is the whole process's, so it binds other threads' calls too until
// `body` has ended.
void WithinLimits(const Request& request, absl::FunctionRef<void()> body);

// Ends a run through its `cancel` flag once it has taken too long.
class TimeLimit {
 public:
  // Starts the clock. A flag that `supervision` has already is still heeded.
  TimeLimit(double seconds, Supervision& supervision);
  TimeLimit(const TimeLimit&) = delete;
  TimeLimit& operator=(const TimeLimit&) = delete;
  ~TimeLimit();

  bool expired() const { return expired_; }

 private:
  std::atomic<bool> cancel_ = false;
  std::atomic<bool> expired_ = false;
  std::promise<void> ended_;
  std::thread watcher_;
};

// Why a run was stopped after that many seconds.
std::string TooSlow(double seconds);

}  // namespace lockstep::experiment
