#include <chrono>
#include <utility>

#include <absl/strings/str_format.h>

#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/display.h>
#include <lockstep/bench/cli/terminal/progress.h>
#include <lockstep/engine/base/stopwatch.h>

namespace lockstep::cli {

Progress::Progress() {
  if (CanShowStatus()) painter_ = std::thread(&Progress::Paint, this);
}

void Progress::Stage(std::string text) {
  const std::lock_guard lock(mutex_);
  text_ = std::move(text);
}

void Progress::Follow(const std::string& algorithm, Supervision& supervision) {
  if (!enabled()) return;
  Stage("running " + algorithm);
  supervision.on_round =
      [this, also = std::move(supervision.on_round)](const ActiveRound& round) {
        if (also) also(round);
        if (wants_round_.load(std::memory_order_relaxed)) Describe(round);
      };
  supervision.on_verify = [this] { Stage("verifying"); };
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
  Stage("round " + Grouped(round.round) + " in " + std::string(round.phase));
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
