#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include <absl/status/statusor.h>

namespace lockstep::cli {

// A copy of this process that answers requests, so that work which crashes, or
// which the kernel kills, takes only the copy with it. The copy is made at the
// first request, and again after its death. This process must not have run a
// parallel loop, since a copy has none of its threads.
class Worker {
 public:
  using Server = std::function<std::string(const std::string& request)>;

  explicit Worker(Server server) : server_(std::move(server)) {}
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { Dismiss(); }

  // The server's answer, or how the copy died. If that was by SIGINT, SIGTERM
  // or SIGHUP, this process stops in the same way. A copy that has not answered
  // after `seconds` is ended, and the status is "deadline exceeded".
  absl::StatusOr<std::string> Ask(const std::string& request,
                                  std::optional<double> seconds);

  // Ends the copy, if there is one.
  void Dismiss();

  // How many copies have ended.
  uint64_t generation() const { return generation_; }

 private:
  void Start();
  int Reap();

  Server server_;
  pid_t child_ = 0;
  int socket_ = -1;
  uint64_t generation_ = 0;
};

}  // namespace lockstep::cli
