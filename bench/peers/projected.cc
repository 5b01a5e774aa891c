#include <string>

#include <lockstep/bench/peers/contenders.h>
#include <lockstep/engine/base/projection.h>

namespace lockstep::suite {

Contender Projected(const Contender& contender, size_t cores) {
  return {"projected:" + std::to_string(cores) + "/" + contender.name,
          [=](const experiment::HeldGraph& held) -> Trial {
            return [cores, trial = contender.prepare(held),
                    fork_seconds = ForkSeconds()](const StopClock& stop_clock) {
              // The answer is checked in a run of its own, so that the loops of
              // the verifier are not among those that are timed.
              Sample sample;
              const Projection projection = Project(
                  cores, fork_seconds, [&] { sample = trial(nullptr); });
              sample.seconds =
                  projection.serial_seconds + projection.loop_seconds;
              sample.counters["serial_seconds"] = projection.serial_seconds;
              sample.counters["fork_seconds"] = fork_seconds;
              if (stop_clock) trial(stop_clock);
              return sample;
            };
          }};
}

}  // namespace lockstep::suite
