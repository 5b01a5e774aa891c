#include <array>
#include <chrono>
#include <utility>

#include <absl/strings/str_format.h>

#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/progress.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/engine/base/stopwatch.h>

namespace lockstep::cli {

Progress::Progress() {
  if (CanShowStatus()) painter_ = std::thread(&Progress::Paint, this);
}

void Progress::Stage(std::string text) {
  const std::lock_guard lock(mutex_);
  text_ = std::move(text);
}

experiment::Caller Progress::Follow(experiment::Request& request) {
  experiment::Caller caller = {.on_warning = Warn};
  if (!enabled()) return caller;
  // In the order of experiment::Stage.
  const std::array<std::string, 5> stages = {
      "loading " + request.source, "placing the nodes",
      "running " + request.algorithm->name, "verifying", "writing"};
  caller.on_stage = [this, stages](experiment::Stage stage) {
    Stage(stages[static_cast<size_t>(stage)]);
  };
  request.run.supervision.on_round = [this](const ActiveRound& round) {
    if (wants_round_.load(std::memory_order_relaxed)) Describe(round);
  };
  return caller;
}

void Progress::Stop() {
  if (!enabled()) return;
  {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
  }
  stop_.notify_one();
  painter_.join();
  ShowStatus("");
}

void Progress::Describe(const ActiveRound& round) {
  wants_round_ = false;
  Stage("round " + experiment::Grouped(round.round) + " in " +
        std::string(round.phase));
}

void Progress::Paint() {
  using std::chrono::milliseconds;
  const Stopwatch stopwatch;
  std::unique_lock lock(mutex_);
  do {
    wants_round_ = true;
    const double elapsed = stopwatch.seconds();
    if (elapsed >= 0.5 && CanShowStatus()) {
      ShowStatus(absl::StrFormat("%.1f s  %s", elapsed, text_));
    }
  } while (!stop_.wait_for(lock, milliseconds(100), [&] { return stopped_; }));
}

}  // namespace lockstep::cli
