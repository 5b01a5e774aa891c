#pragma once

#include <chrono>
#include <utility>

#include <lockstep/bench/suite/cases.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::suite {

// Times compute(), and has check(its answer) give a Verdict on it.
template <class Compute, class Check>
Trial Timed(Compute compute, Check check) {
  return [=](bool verify) -> Sample {
    const auto start = std::chrono::steady_clock::now();
    auto answer = compute();
    const std::chrono::duration<double> time =
        std::chrono::steady_clock::now() - start;
    if (verify) {
      const Verdict verdict = check(std::move(answer));
      if (!verdict.failure.empty()) FailModel(verdict.failure);
    }
    return {time.count()};
  };
}

}  // namespace lockstep::suite
