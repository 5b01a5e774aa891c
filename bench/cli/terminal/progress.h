#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include <lockstep/bench/experiment/run.h>

namespace lockstep::cli {

// A line on a terminal that says what a long command is doing. It appears after
// half a second and is erased at the end. A thread of its own draws it, so its
// clock runs on through work that reports nothing.
class Progress {
 public:
  // Does nothing unless standard error is a terminal.
  Progress();
  ~Progress() { Stop(); }

  bool enabled() const { return painter_.joinable(); }

  void Stage(std::string text);

  // Shows the stages and the rounds of the request's run, for which it returns
  // the caller. A round costs one load, except for the first after each redraw.
  experiment::Caller Follow(experiment::Request& request);

  // Erases the line for good.
  void Stop();

 private:
  void Describe(const ActiveRound& round);
  void Paint();

  std::mutex mutex_;
  std::condition_variable stop_;
  bool stopped_ = false;
  std::string text_;
  std::atomic<bool> wants_round_ = false;
  std::thread painter_;
};

}  // namespace lockstep::cli
