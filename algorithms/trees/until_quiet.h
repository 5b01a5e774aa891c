// Runs a node program until its component is quiet, and lets the nodes find
// that out by messages on a BFS tree of height h.
//
// A node is busy in a step if its program sends then, or has an alarm for a
// later step. Once no node of a component is busy, none will ever run again.
// So every h-th step is a probe, in which each busy node tells its parent, and
// each parent passes the first such report on. The root has them all by the
// next probe. If there was none, it sends a stop down the tree, and all nodes
// halt h steps later.
//
// Model:  CONGEST, deterministic.
// Rounds: the program's own steps, rounded up to a multiple of h, and 2h more.
//
// A report travels as one more bit at the end of the program's own message, so
// the program never waits for it. A message of that bit alone is a report if it
// is 1, and the stop if it is 0.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/algorithms/trees/scratch.h>
#include <lockstep/algorithms/trees/spanning_tree.h>

namespace lockstep {
namespace internal {

// What a node keeps to detect the end, besides a heap of its program's alarms.
struct QuietWatch {
  uint64_t last_alarm;  // The latest step that the program has asked for.
  uint64_t busy_until;  // The probe after the last that it knows to be busy.
  uint64_t end;         // The step in which all halt, or 0 while it is unknown.
  bool halted;          // The program has, and the node only relays.
};

// The calling thread's writer, for a message with its last bit.
BitWriter& QuietWriter();

// Stands in for the Node (node.h) of a program that runs until quiet.
template <class Program, class Host>
class WatchedNode {
  using Message = typename Program::Message;
  using Draft = typename FormatFor<Program>::Draft;
  static constexpr bool kReduced = requires { typename Program::Reduction; };

 public:
  // Whatever the program sends to `report_to` carries a report that the node is
  // busy. It may be kNoPort.
  WatchedNode(Host& host, const FormatFor<Program>& format,
              std::span<const Mail<Message>> mail, QuietWatch& watch,
              List<uint64_t> alarms, Port report_to)
      : host_(host),
        format_(format),
        mail_(mail),
        watch_(watch),
        alarms_(alarms),
        report_to_(report_to) {}
  WatchedNode(const WatchedNode&) = delete;
  WatchedNode& operator=(const WatchedNode&) = delete;

  // NOLINTNEXTLINE(google-explicit-constructor): a Node is a LocalNode too.
  operator LocalNode&() const { return host_; }
  NodeId id() const { return host_.id(); }
  uint32_t degree() const { return host_.degree(); }
  const Knowledge& knowledge() const { return host_.knowledge(); }
  RandomStream& random() { return host_.random(); }
  uint64_t step() const { return host_.step(); }

  template <class Local, class Value>
  [[gnu::always_inline]] void SetOutput(Local&& local, const Value& value) {
    host_.SetOutput(std::forward<Local>(local), value);
  }
  void ConfirmOutput() { host_.ConfirmOutput(); }
  void NoteDecided() { host_.NoteDecided(); }
  void Require(bool holds, std::string_view otherwise) {
    host_.Require(holds, otherwise);
  }
  template <class Body>
  void Where(bool condition, const Body& body) {
    if (condition) body();
  }

  bool has_mail() const { return !mail_.empty(); }
  auto inbox() const {
    static_assert(!std::same_as<Message, Beep>, "see has_mail() for a Beep");
    if constexpr (std::same_as<Message, Signal>) {
      return has_mail() ? mail_.front().port : kNoPort;
    } else if constexpr (kReduced) {
      return Program::Reduction::Decode(Folded({}));
    } else {
      return mail_;
    }
  }
  bool InboxImproves(const Message& own) const {
    const auto word = Program::Reduction::Encode(own);
    return Folded(word) != word;
  }

  BitWriter& Compose() { return host_.Compose(); }
  void Broadcast(const Draft& draft) {
    if (report_to_ == kNoPort) {
      sent_ |= degree() != 0;
      return host_.Broadcast(Wrap(draft, false));
    }
    for (Port port = 0; port < degree(); ++port) Post(port, draft);
  }
  void Send(Port port, const Draft& draft) {
    static_assert(!FlagMessage<Message> && !kReduced,
                  "signals, beeps and reduced messages can only be broadcast");
    Post(port, draft);
  }

  void WakeAt(uint64_t step) {
    host_.WakeAt(step);
    alarms_.PushBack(step);
    std::push_heap(alarms_.begin(), alarms_.end(), std::greater<>());
    watch_.last_alarm = std::max(watch_.last_alarm, step);
  }
  void Halt() { watch_.halted = true; }

 private:
  template <class>
  friend struct UntilQuiet;

  template <class Own = Program>
  auto Folded(typename Own::Reduction::Word word) const {
    using Reduction = typename Own::Reduction;
    for (const Mail<Message>& mail : mail_)
      word = Reduction::Combine(word, Reduction::Encode(mail.message));
    return word;
  }

  const BitWriter& Wrap(const Draft& draft, bool report) {
    BitWriter& writer = QuietWriter();
    if constexpr (std::same_as<Message, Payload>) {
      Require(draft.bits() != 0, "sends an empty payload");
      writer = draft;
    } else {
      format_.Pack(draft, writer);
    }
    return writer.Put(report ? 1 : 0, 1);
  }
  void Post(Port port, const Draft& draft) {
    sent_ = true;
    reported_ |= port == report_to_;
    host_.Send(port, Wrap(draft, port == report_to_));
  }

  Host& host_;
  const FormatFor<Program>& format_;
  std::span<const Mail<Message>> mail_;
  QuietWatch& watch_;
  List<uint64_t> alarms_;
  Port report_to_;
  bool sent_ = false;
  bool reported_ = false;
};

// Takes the alarms for `step` off the heap, and returns whether there were any.
bool RingAlarms(List<uint64_t> alarms, uint64_t step);

template <class Program>
struct UntilQuiet {
  using Message = Payload;
  Program program;
  FormatFor<Program> format;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return format.max_bits() + 1;
  }

  void Step(auto& node, const TreePlace& tree, const Place& place,
            QuietWatch& watch, List<uint64_t> alarms, auto&&... own) const {
    const uint64_t step = node.step();
    if (!tree.root_is_candidate) return node.Halt();
    if (watch.end != 0) {
      if (step == watch.end) node.Halt();
      return;
    }
    const uint64_t period = std::max(tree.height, 1U);
    const uint64_t next_probe = step - step % period + period;
    const bool probe = step % period == 0;
    const bool root = tree.parent == kNoPort;

    auto& mail = Scratch<std::vector<Mail<typename Program::Message>>>();
    bool heard = false;
    for (const auto [port, payload] : node.inbox()) {
      const uint64_t bits = payload.bits - 1;
      const bool report = (payload.words[bits / 64] >> bits % 64 & 1) != 0;
      if (bits == 0 && !report) return Stop(node, tree, place, watch);
      if (bits != 0)
        mail.push_back({port, format.Unpack({payload.words, bits})});
      heard |= report;
    }
    if (root && probe) {
      // A report that arrives now belongs to the probe before.
      if (!std::exchange(heard, false) && watch.busy_until < step)
        return Stop(node, tree, place, watch);
      node.WakeAt(next_probe);
    }

    bool busy = heard && watch.busy_until != next_probe;
    WatchedNode<Program, std::remove_reference_t<decltype(node)>> watched(
        node, format, mail, watch, alarms,
        probe || busy ? tree.parent : kNoPort);
    const bool due = RingAlarms(alarms, step);
    if (!watch.halted && (step == 0 || due || !mail.empty())) {
      program.Step(watched, std::forward<decltype(own)>(own)...);
    }
    if (watch.halted) watch.last_alarm = 0;
    if (watch.last_alarm > next_probe) node.WakeAt(next_probe);

    busy |= probe && (watched.sent_ || watch.last_alarm > step);
    if (!busy) return;
    watch.busy_until = next_probe;
    if (!root && !watched.reported_)
      node.Send(tree.parent, node.Compose().Put(1, 1));
  }

  static void Stop(auto& node, const TreePlace& tree, const Place& place,
                   QuietWatch& watch) {
    watch.end = node.step() + tree.height - tree.depth;
    if (tree.depth == tree.height) return node.Halt();
    node.WakeAt(watch.end);
    const BitWriter& stop = node.Compose().Put(0, 1);
    for (size_t branch = 0; branch < place.branches.size(); ++branch) {
      if (!place.Children(branch).empty())
        node.Send(place.branches[branch].port, stop);
    }
  }
};

}  // namespace internal

// The elected trees, on which a component detects that it is quiet. `forest`
// is SpanningForest(net, places). All three must outlive this.
class QuietDetector {
 public:
  QuietDetector(Network& net, const SpanningTree& places, const Forest& forest)
      : net_(&net), places_(&places), forest_(&forest) {}

  Network& net() const { return *net_; }

  // Those of `nodes` whose component has a tree.
  NodeSet OnTrees(const NodeSet& nodes) const;

  // Runs `program` as the phase `name` in the components of `participants`,
  // which must have all nodes of a component or none.
  template <class Program, class... Locals>
  void Run(std::string_view name, const Program& program,
           const NodeSet& participants, Locals&... locals) const {
    PerNode<internal::QuietWatch> watches(net_->size());
    PerNodeList<uint64_t> alarms(net_->size());
    const internal::UntilQuiet<Program> watched = {
        program, internal::FormatOf(program, net_->knowledge())};
    net_->Run(name, watched, {.fragment = true, .participants = &participants},
              *places_, *forest_, watches, alarms, locals...);
  }

 private:
  Network* net_;
  const SpanningTree* places_;
  const Forest* forest_;
};

}  // namespace lockstep
