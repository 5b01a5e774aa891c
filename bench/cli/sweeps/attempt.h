#pragma once

#include <cstdint>
#include <string>

namespace lockstep::cli {

// A hidden file beside a sweep's results, for as long as a job is under way. It
// stays only if the whole sweep is killed, and so tells the next sweep. Where
// it cannot be written, nothing is known.
class Attempt {
 public:
  Attempt(const std::string& results, const std::string& job);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;
  ~Attempt();

  // How many sweeps in a row were killed during this job.
  uint64_t deaths() const { return deaths_; }

 private:
  std::string path_;
  int file_ = -1;
  uint64_t deaths_ = 0;
};

}  // namespace lockstep::cli
