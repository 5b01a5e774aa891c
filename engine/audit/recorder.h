// Takes down the transcript of a run, and finds the faults that show in a
// single run.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include <lockstep/engine/audit/finding.h>
#include <lockstep/engine/audit/transcript.h>
#include <lockstep/engine/audit/writes.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep::audit {

class Recorder final : public internal::Witness {
 public:
  // Keeps what node v does before round distances[v], and nothing of the nodes
  // beyond that array. For a graph of a `connected` pair it keeps all that they
  // do and receive. The graph and the distances must outlive this.
  Recorder(const Graph& graph, std::span<const uint64_t> distances,
           bool connected = false);

  // Makes this the witness of a run.
  void Attach(Supervision& supervision);

  // If set, the run was ended with a Failure at that point.
  const std::optional<Finding>& finding() const { return finding_; }
  Transcript& transcript() { return transcript_; }

  void Starts(const Ledger& ledger,
              const internal::TimeGiven& time_given) override;
  void OpenEndedStops(const Ledger& ledger) override;
  void BudgetedPhaseEnds() override;
  void ComponentsKeepOwnTime() override;
  void BeforeStep(std::span<const internal::LocalArray> locals) override;
  void AfterStep(const Ledger& ledger,
                 const internal::StepReport& step) override;
  uint64_t StartProbing(uint64_t left) override;
  void StopProbing() override { probing_ = false; }
  void Ends(const Ledger& ledger, const Output& output) override;

 private:
  // What the end of a budgeted phase undoes.
  struct Clock {
    uint64_t origin = 0;  // The round in which the time is 0, or kUntimed.
    // What to report if a node of that component sends again.
    absl::flat_hash_map<NodeIndex, Finding> uneven_halts;
  };

  uint64_t TimeOf(uint64_t round) const {
    if (connected_) return round;
    return clock_.origin == kUntimed ? kUntimed : round - clock_.origin;
  }
  void Sent(const SentMessage& message);
  void NoteDelivery(const SentMessage& message);
  void SetOutput(const Ledger& ledger, NodeIndex node, bool in_local);
  void CheckTimed(const internal::LocalArray& array, const std::string& name);
  uint32_t PhaseIndex(const Ledger& ledger);
  bool Keeps(NodeIndex node, uint64_t round) const {
    return node < distances_.size() && (connected_ || round < distances_[node]);
  }
  [[noreturn]] void Stop(Finding finding);

  const Graph& graph_;
  std::span<const uint64_t> distances_;
  bool connected_;
  std::vector<NodeIndex> components_;  // Each node's, by its lowest node.
  Transcript transcript_;
  std::optional<Finding> finding_;
  absl::flat_hash_map<const std::string*, uint32_t> phase_indices_;
  WriteLog writes_;
  bool any_setting_ = false;
  // The random key and the block of each draw, with the nodes that made it.
  absl::flat_hash_map<std::pair<uint64_t, uint32_t>, uint64_t> draws_;
  // The round in which each node halted, in a phase without a budget.
  std::vector<std::optional<uint64_t>> halts_;
  Clock clock_;
  uint64_t epoch_ = 0;
  uint64_t last_round_ = 0;  // In which a node ran.
  // For each open budgeted phase, both as they were at its start.
  std::vector<std::pair<Clock, uint64_t>> outer_clocks_;
  bool probing_ = false;
  uint64_t spare_probes_ = 256;
};

}  // namespace lockstep::audit
