// The executor runs a phase step by step. The Agenda knows which nodes have a
// reason to run, the Arena holds the messages of two steps, each thread writes
// what else it has to into its own Workspace, and the Ledger keeps the clock
// and the counts. A step is planned (plan.h) and then has three stages: the
// last step's messages are delivered, the nodes run, and what was read is
// retired. The three channels (channel.h) are the parts that depend on the kind
// of message. Programs are templates, which the executor sees as an
// ErasedProgram.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <absl/functional/function_ref.h>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/executor/agenda.h>
#include <lockstep/engine/executor/arena.h>
#include <lockstep/engine/executor/channel.h>
#include <lockstep/engine/executor/ledger.h>
#include <lockstep/engine/executor/plan.h>
#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/model/carrier.h>
#include <lockstep/engine/model/message.h>
#include <lockstep/engine/model/schedule.h>
#include <lockstep/engine/model/tuning.h>

namespace lockstep::internal {

using BlockRunner = absl::FunctionRef<void(const StepView&,
                                           std::span<const Block>, Workspace&)>;

// A program, as far as the round loop needs to know it.
struct ErasedProgram {
  const Delivery& delivery;
  MessageSize size;
  BlockRunner run;
  absl::FunctionRef<Payload(const std::byte*, BitWriter&)> pack;
  absl::FunctionRef<void(Payload, std::byte*)> unpack;
  FieldLayout layout;
  std::span<const LocalArray> locals;
};

// What makes a network virtual.
struct Overlay {
  Carrier& carrier;
  Rounds host_slowdown;  // Real rounds per round of the host.
  NodeSet members;
  Parcels sent;
  Parcels arrived;
  Buffer<Port> signal_ports;
};

// The round loop. arena.h says why its stages need no locks.
class Executor {
 public:
  Executor(const Graph& graph, std::span<const NodeId> ids,
           const Knowledge& knowledge, Ledger& ledger, const Tuning& tuning,
           Overlay* overlay);

  // Runs a phase, charged to the ledger's open one.
  void Run(const ErasedProgram& program, const Schedule& schedule);
  // Runs the due nodes, `nodes`, once and at no cost in rounds.
  void RunLocal(std::string_view name, const NodeSet* nodes,
                std::span<const LocalArray> locals, BlockRunner run);

  // Whether anything follows what single nodes do.
  bool keeps_notes() const { return workspaces_[0].keeps_notes; }

 private:
  // In executor_deliver.cc: finds what a plan needs to know, and makes the last
  // step's messages ready to be read as the plan says.
  void LoadReceivers(size_t message_size);
  void UpdateFacts();
  uint64_t ListenersDegree() const;
  void Deliver(const Delivery& delivery, const StepPlan& plan);
  void LookForDiagonals();
  void MarkAlongDiagonals(uint64_t work);
  void CollectEarlyMarks();
  void PushToBins(const Delivery& delivery, uint64_t work);
  void PushBlocks(const Delivery& delivery, std::span<const Block> blocks,
                  uint64_t work);
  void ListMailedBlocks(bool merge_marks);
  void ListWork();

  // In executor_sort.cc: hands the letters in the workspaces to their
  // receivers.
  void SortLetters(size_t message_size);
  void SortFewLetters(uint64_t count, size_t any_stride);
  void SortManyLetters(uint64_t count, size_t any_stride);

  // In executor_overlay.cc: sends a step's messages through the carrier, and
  // hands those that arrived to their receivers. Unload returns the work
  // that they add to the run stage.
  void Ship(const ErasedProgram& program, Rounds step_length);
  uint64_t Unload(const ErasedProgram& program);

  // In executor_sift.cc: plans and delivers a step edge by edge, and looks
  // after sleep, faults and each node's costs.
  StepPlan Sift(const ErasedProgram& program, Rounds step_length);
  void UndoShortcuts(size_t message_size);
  void SiftMessages(const ErasedProgram& program, uint64_t sent_in);
  bool IsNoisy(const ErasedProgram& program) const;
  void AddNoise();
  void StartNaps(Workspace& workspace, uint64_t last_step);
  bool SomeoneWakes(uint64_t step) const {
    return !naps_.empty() && naps_.begin()->first == step;
  }
  void EndNaps();
  void TallyDecisions();
  void ClearCrashedFlags(std::span<const LocalArray> locals);

  // In executor_transcribe.cc: reports the messages that a step has just sent.
  void Transcribe(const ErasedProgram& program);
  void TellWitness(StepReport::Kind kind, std::span<const LocalArray> locals);

  void Retire(const Sent& sent);
  // Empties the workspaces into the agenda, the arena and the ledger.
  Sent Settle(const ErasedProgram& program, uint64_t last_step);
  void CheckAlarms(Workspace& workspace, uint64_t last_step) const;
  void SettleLocalEffects();

  // Calls body(begin, end, shared, workspace) on parts of 0 to count - 1: in
  // parallel if `work` is enough to pay for that.
  template <class Body>
  void Spread(size_t count, uint64_t work, const Body& body);
  // In executor_stage.cc: runs the nodes on the work list. A `heavy` program
  // has letters or much state.
  void RunStage(const StepPlan& plan, bool heavy, size_t message_size,
                BlockRunner run);
  void RunWatchingLetters(const StepPlan& plan, uint64_t work,
                          size_t message_size, BlockRunner run);
  void RunBlocks(std::span<const Block> blocks, uint64_t work, BlockRunner run);
  void SwitchToPortSlots(size_t message_size);

  // The workspaces that may hold anything.
  std::span<Workspace> used_workspaces() {
    return {workspaces_.data(),
            steps_since_parallel_ < 2 ? workspaces_.size() : 1};
  }
  [[noreturn]] void Fail(NodeIndex node, const std::string& what) const;

  const Graph& graph_;
  Ledger& ledger_;
  Tuning tuning_;
  Overlay* overlay_;  // Null on a real network.
  Witness* witness_;  // Null outside the audit.
  Agenda agenda_;
  Arena arena_;
  std::vector<LetterBundle> bundles_;
  Scratchpad sorted_letters_;
  Scratchpad inbox_bounds_;
  PortSlots port_slots_;
  bool looked_for_diagonals_ = false;
  std::optional<Diagonals> diagonals_;
  std::vector<Workspace> workspaces_;
  uint64_t steps_since_parallel_ = 0;
  uint64_t lazy_messages_ = 0;  // Sent in this phase before all was loaded.
  StepFacts facts_;
  SendRules rules_;
  StepView view_;
  // The sleeping nodes, by the step in which they wake.
  std::map<uint64_t, CountedVector<NodeIndex>> naps_;
  Buffer<Port> signal_ports_;  // Of a step that is sifted.
};

template <class Body>
void Executor::Spread(size_t count, uint64_t work, const Body& body) {
  if (count == 0) return;
  if (work < tuning_.parallel_work)
    return body(0, count, false, workspaces_[0]);
  steps_since_parallel_ = 0;
  const bool shared = workspaces_.size() > 1;
  ParallelFor(count, count / (kTasksPerThread * workspaces_.size()),
              [&](size_t begin, size_t end) {
                body(begin, end, shared,
                     workspaces_[shared ? ThreadIndex() : 0]);
              });
}

}  // namespace lockstep::internal
