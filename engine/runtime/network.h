// The network on which an algorithm runs its phases.
//
// This folder is what a plugin sees. A Network runs node programs, whose Step
// gets a Node (node.h) or a whole block of them (block_node.h). runner.h holds
// the loops into which a Step is inlined, and hands them to the executor.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include <absl/functional/function_ref.h>

#include <lockstep/engine/executor/executor.h>
#include <lockstep/engine/executor/ledger.h>
#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/model/locals.h>
#include <lockstep/engine/model/message_faults.h>
#include <lockstep/engine/model/schedule.h>
#include <lockstep/engine/runtime/runner.h>

namespace lockstep {

// An algorithm is ordinary code that calls Run and Local in turn. That code
// places inputs, collects outputs and may skip what it can tell is silent. It
// must not decide anything for a node or carry information between nodes, and
// so the network does not show it the graph.
//
// Use a network from one thread, in the task arena in which it was made. Its
// functions throw a Failure, after which it must be discarded.
class Network {
 public:
  // `ids` is empty if each node's ID is its index. The graph, the IDs and the
  // ledger must outlive the network.
  Network(const Graph& graph, std::span<const NodeId> ids,
          const Knowledge& knowledge, Ledger& ledger,
          const Tuning& tuning = {});

  // A virtual network on some of the host's nodes, which keep their IDs and
  // their places in every node-local array. Each has as many ports as its entry
  // in `degrees` says. Nothing here knows where a port leads: a message arrives
  // only if `carrier` takes it there. Any algorithm runs on it unchanged.
  Network(Network& host, const NodeSet& members,
          const PerNode<uint32_t>& degrees, const Knowledge& knowledge,
          Carrier& carrier);

  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  const Knowledge& knowledge() const { return knowledge_; }

  // The size of a PerNode or a NodeSet. Budgets use knowledge().nodes instead.
  NodeIndex size() const { return graph_.nodes(); }
  template <class T>
  PerPort<T> NewPerPort() const {
    return PerPort<T>(graph_.offsets());
  }

  // Runs a node program (node.h) as the phase `name`. Its step 0 is in the same
  // round as the last step of the phase before, which only receives.
  template <class Program, class... Locals>
  void Run(std::string_view name, const Program& program,
           const Schedule& schedule, Locals&... locals) {
    using Fault = internal::MessageFault;
    constexpr Fault kFault = internal::FaultOf<Program>();
    static_assert(kFault != Fault::kNoInteger,
                  "a Message holds only integers and enums, so send a real "
                  "number as fixed point, or as std::bit_cast<uint64_t>(x) in "
                  "64 bits");
    static_assert(
        kFault != Fault::kWidthCount,
        "widths() must return one width for each member of the "
        "Message, in order, as Widths(known.id_bits, 1) does for two");
    static_assert(kFault != Fault::kNoWidths,
                  "declare the size of the Message, with `auto widths(const "
                  "Knowledge&) const { return Widths(BITS...); }`");
    static_assert(kFault != Fault::kNoMaxBits,
                  "declare the size of the longest Payload, with `uint64_t "
                  "max_bits(const Knowledge&) const`");
    if constexpr (kFault == Fault::kNone) {
      const Scope phase(ledger_, name);
      const auto arrays = ArraysOf(locals...);
      CheckSizes("", arrays,
                 {schedule.participants, schedule.starters, schedule.audience});
      const internal::ProgramRunner runner(program, knowledge_,
                                           internal::PhaseViewOf(locals)...);
      const auto pack = [&](const std::byte* stored, BitWriter& writer) {
        return runner.Pack(stored, writer);
      };
      const auto unpack = [&](Payload payload, std::byte* stored) {
        runner.Unpack(payload, stored);
      };
      executor_.Run({internal::ChannelFor<Program>::kDelivery, runner.size(),
                     runner, pack, unpack, runner.layout(), arrays},
                    schedule);
    }
  }

  // Lets each of `nodes` (null: all) compute by itself, which takes no rounds:
  // calls body(LocalNode&, its element of each local). `name` keys the random
  // streams.
  template <class Body, class... Locals>
  void Local(std::string_view name, const NodeSet* nodes, const Body& body,
             Locals&... locals) {
    const auto arrays = ArraysOf(locals...);
    CheckSizes(name, arrays, {nodes});
    executor_.RunLocal(name, nodes, arrays,
                       [&](const internal::StepView& view,
                           std::span<const internal::Block> blocks,
                           internal::Workspace& workspace) {
                         internal::RunLocal(view, blocks, workspace, body,
                                            internal::PhaseViewOf(locals)...);
                       });
  }

  // Nests the phases that follow, while the result lives, under `name`.
  Scope Phase(std::string_view name) { return {ledger_, name}; }

  // Marks one pass of a loop, so that its phases draw fresh random numbers.
  Scope Iteration(uint64_t index) { return {ledger_, index}; }

  // Nests the phases in `body` under `name`, and charges the whole budget: what
  // they leave of it goes to name/idle. To overrun it is an error.
  void Phase(std::string_view name, Rounds budget,
             absl::FunctionRef<void()> body);

  // A loop of `count` iterations that all take the same number of rounds; it is
  // an error if they do not. `body` returns false once the rest would be
  // silent, and those are then charged to idle without being run. The audit
  // runs some of them all the same.
  void Repeat(uint64_t count, absl::FunctionRef<bool(uint64_t)> body);

  // Declares that the budgets from here to the end of the open budgeted phase
  // are the largest of those that each component has worked out for itself,
  // such as the height of its own tree. The audit then checks no timing.
  void KeepTimeByComponent();

  // Makes `set` the algorithm's output now, for members that could not know
  // sooner that they stay. The run lasts at least until then.
  NodeSet Publish(const NodeSet& set);

  // Each of `nodes` calls NoteDecided (node.h). In a run that does not ask when
  // nodes decide, this does nothing.
  void NoteDecided(const NodeSet& nodes);

  // Ends a run that has faults with an input error. A tool that relies on every
  // message arriving calls it first, with its own name.
  void RefuseFaults(std::string_view tool) const;

 private:
  template <class... Locals>
  static auto ArraysOf(Locals&... locals) {
    return std::array<internal::LocalArray, sizeof...(Locals)>{
        internal::PhaseArrayOf(locals)...};
  }
  // Fails unless each has room for all nodes. `name` is that of a Local.
  void CheckSizes(std::string_view name,
                  std::span<const internal::LocalArray> locals,
                  std::initializer_list<const NodeSet*> sets) const;

  // Both are null on a real network.
  std::unique_ptr<const Graph> ports_;
  std::unique_ptr<internal::Overlay> overlay_;

  const Graph& graph_;
  std::span<const NodeId> ids_;
  Knowledge knowledge_;
  Ledger& ledger_;
  Tuning tuning_;
  Rounds slowdown_ = 1;  // Real rounds per round of a budget.
  internal::Executor executor_;
};

}  // namespace lockstep
