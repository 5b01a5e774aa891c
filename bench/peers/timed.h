#pragma once

#include <utility>

#include <lockstep/bench/suite/cases.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/stopwatch.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::suite {

// Times compute(), and has check(its answer) give a Verdict on it.
template <class Compute, class Check>
Trial Timed(Compute compute, Check check) {
  return [=](const StopClock& stop_clock) -> Sample {
    const Stopwatch stopwatch;
    auto answer = compute();
    const double seconds = stopwatch.seconds();
    if (stop_clock) {
      stop_clock();
      const Verdict verdict = check(std::move(answer));
      if (!verdict.failure.empty()) FailModel(verdict.failure);
    }
    return {seconds};
  };
}

}  // namespace lockstep::suite
