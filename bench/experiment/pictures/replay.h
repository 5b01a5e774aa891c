// One offline page that plays a run back, round by round.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include <lockstep/bench/experiment/pictures/layout.h>
#include <lockstep/engine/executor/node_tally.h>
#include <lockstep/engine/executor/witness.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::experiment {

class Replay final : public internal::Witness {
 public:
  static constexpr NodeIndex kMostNodes = 5'000;
  static constexpr uint64_t kMostEdges = 50'000;
  // Past either, the page skips to the end. A broadcast is one send.
  static constexpr size_t kMostSends = 1'000'000;
  static constexpr size_t kMostRounds = 100'000;

  // Throws a limit Failure if the graph, which must outlive this, is too large.
  explicit Replay(const Graph& graph);

  // Follows the run, beside whoever else reads its messages. That takes one
  // thread.
  void Attach(RunOptions& options);

  // What the page leaves out of a run, or an empty text.
  std::string Omission(const RunResult& result) const;
  std::string Page(const Placement& placement, const RunResult& result,
                   const std::string& algorithm,
                   const std::string& title) const;

  void AfterStep(const Ledger& ledger,
                 const internal::StepReport& step) override;
  void Starts(const Ledger& /*ledger*/,
              const internal::TimeGiven& /*time_given*/) override {}
  void OpenEndedStops(const Ledger& /*ledger*/) override {}
  void BudgetedPhaseEnds() override {}
  void ComponentsKeepOwnTime() override {}
  void BeforeStep(std::span<const internal::LocalArray> /*locals*/) override {}
  uint64_t StartProbing(uint64_t /*left*/) override { return 0; }
  void StopProbing() override {}
  void Ends(const Ledger& /*ledger*/, const Output& /*output*/) override {}

 private:
  struct Send {
    NodeIndex from;
    NodeIndex to;  // kNoNode for all its neighbours.
    uint64_t bits;
    uint32_t value;  // In `texts_`.
  };
  struct Round {
    uint64_t number;
    uint32_t phase;  // In `texts_`.
    size_t first_send;
  };

  void Add(const SentMessage& message);
  uint32_t Intern(std::string_view text);
  // The first frame that shows the node's output. The last is the end.
  size_t SettledFrame(NodeIndex node) const;

  const Graph& graph_;
  std::vector<Round> rounds_;
  std::vector<Send> sends_;
  uint32_t repeats_ = 0;  // How many of the last sends differ only in `to`.
  bool full_ = false;
  std::vector<std::string> texts_;
  absl::flat_hash_map<std::string, uint32_t> text_places_;
  internal::Decisions decisions_;
};

}  // namespace lockstep::experiment
