// The node API: all that a node program can see and do.
//
// A program is a small, copyable struct that holds parameters, never state:
//
//   struct Echo {
//     using Message = NodeId;
//     auto widths(const Knowledge& k) const { return Widths(k.id_bits); }
//     void Step(auto& node, uint64_t& sum) const {
//       if (node.step() == 0) node.Broadcast(node.id());
//       for (auto [port, id] : node.inbox()) sum += id;
//     }
//   };
//
// Step runs when the node starts, when it has mail, and when one of its alarms
// is due; never otherwise. Its further arguments are the node's own elements of
// the arrays passed to Network::Run (locals.h). message.h lists the kinds of
// message. Breaking a rule below ends the run with an error that names the
// phase, the round and the node.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <type_traits>

#include <lockstep/engine/executor/format.h>
#include <lockstep/engine/model/random.h>

namespace lockstep {

namespace internal {

// What the nodes of one block have done in this step. It stays in registers as
// long as it is never copied or passed on as a whole.
struct BlockEffects {
  uint64_t output = 0;
  uint64_t drew = 0;
  uint64_t halted = 0;
  uint64_t broadcasting = 0;
  uint64_t broadcast_messages = 0;
  uint64_t letters = 0;
  uint64_t senders = 0;
  uint64_t halts = 0;
  // Neighbouring nodes mostly ask for the same step, and share one alarm.
  uint64_t alarm_step = 0;
  uint64_t alarm_nodes = 0;

  void AddAlarm(uint64_t step, Block block, uint64_t nodes,
                Workspace& workspace) {
    if (step != alarm_step && alarm_nodes != 0) {
      workspace.AddAlarm(alarm_step, block, alarm_nodes);
      alarm_nodes = 0;
    }
    alarm_step = step;
    alarm_nodes |= nodes;
  }
};

// No call of this survives in a program that compiles.
#if __has_attribute(error)
[[gnu::error(
    "SetOutput is given a copy, so the output would not change: take the "
    "local by reference (T&), or a NodeSet's as a Flag")]]
#endif
void SetOutputOnACopy();

// Whether `address` is a variable of the caller, whose frame is `frame`.
[[gnu::noinline]] inline bool IsInFrame(const void* address,
                                        const void* frame) {
  const std::less<const void*> below;
  return below(__builtin_frame_address(0), address) && below(address, frame);
}

}  // namespace internal

// What a node has even when no time passes, in Network::Local.
class LocalNode {
 public:
  LocalNode(const internal::StepView& view, internal::Spot index,
            internal::Workspace& workspace)
      : view_(view),
        workspace_(workspace),
        index_(index),
        first_arc_(view.offsets[index]),
        degree_(static_cast<uint32_t>(view.offsets[index + size_t{1}] -
                                      first_arc_)),
        id_(view.ids != nullptr ? view.ids[index] : NodeId{index}),
        random_(view.random_key, id()) {}
  LocalNode(const LocalNode&) = delete;
  LocalNode& operator=(const LocalNode&) = delete;

  NodeId id() const { return id_; }
  uint32_t degree() const { return degree_; }
  const Knowledge& knowledge() const { return *view_.knowledge; }
  RandomStream& random() {
    drew_ = true;
    return random_;
  }

  // An `if` that also works in a program that runs in blocks (block_node.h).
  template <class Body>
  void Where(bool condition, const Body& body) {
    if (condition) body();
  }

  // Assigns to a local that is part of the algorithm's output. If that changes
  // it, the run lasts at least until now.
  template <class Local, class Value>
  [[gnu::always_inline]] void SetOutput(Local&& local, const Value& value) {
    static_assert(std::is_lvalue_reference_v<Local> || std::is_class_v<Local>,
                  "SetOutput is given a copy, so the output would not change");
    // A class of another type than the value may be a handle, as Flag is.
    using Own = std::remove_reference_t<Local>;
    if constexpr (std::is_scalar_v<Own> ||
                  (std::is_same_v<Own, Value> &&
                   std::is_trivially_copy_assignable_v<Own>)) {
#if defined(__OPTIMIZE__) && __has_attribute(error)
      // The optimiser knows the size of a variable, but not of a node's array.
      if (__builtin_object_size(&local, 0) != ~size_t{0}) {
        internal::SetOutputOnACopy();
      }
#else
      Require(!internal::IsInFrame(&local, __builtin_frame_address(0)),
              "calls SetOutput on a copy: take the local by reference");
#endif
    }
    if (local != value) output_ = true;
    local = value;
  }

  // Says that the output stays as it is, which this node could not know sooner.
  // The run lasts at least until now.
  void ConfirmOutput() { output_ = true; }

  // Says that this node knows its final output from now on, for its `decided`
  // round (docs/faults.md). It adds no rounds. The first call holds, and
  // overrules the two functions above. Call it where they would mislead, as for
  // a node that stays out of a set, and so never changes its output.
  void NoteDecided() { workspace_.NoteDecided(index_.block, index_.bit()); }

  // Ends the run with an error unless `holds`. `otherwise` completes the
  // sentence "node 7 ...".
  void Require(bool holds, std::string_view otherwise) {
    if (!holds) [[unlikely]] {
      workspace_.violation.Report(index_, otherwise);
    }
  }

 private:
  template <class Program>
  friend class Node;
  friend void AddToEffects(const LocalNode& node,
                           internal::BlockEffects& effects) {
    if (node.output_) effects.output |= node.index_.bit();
    if (node.drew_) effects.drew |= node.index_.bit();
  }

  const internal::StepView& view_;
  internal::Workspace& workspace_;
  internal::Spot index_;
  // Read once, since a stored message might alias them. Unused ones cost
  // nothing.
  ArcIndex first_arc_;
  uint32_t degree_;
  NodeId id_;
  RandomStream random_;
  bool output_ = false;
  bool drew_ = false;
};

namespace internal {

template <class Program, class... Views>
class ProgramRunner;

}  // namespace internal

template <class Program>
class Node : public LocalNode {
  using Message = typename Program::Message;
  using Channel = internal::ChannelFor<Program>;
  using Format = internal::FormatFor<Program>;
  // The Message itself, or for a Payload, a BitWriter.
  using Draft = typename Format::Draft;

 public:
  // The number of this step in the phase, from 0. A step is one round, unless
  // the phase fragments.
  uint64_t step() const { return view_.step; }

  // What was sent to this node in the step before.
  bool has_mail() const { return channel_.has_mail(); }
  auto inbox() const { return channel_.inbox(); }
  // For a reduction: whether to fold the inbox into `own` would change it. This
  // can stop at the first message that does.
  bool InboxImproves(const Message& own) const {
    return channel_.Improves(own);
  }

  // An empty writer, for a Payload. A node has only one at a time.
  BitWriter& Compose() {
    workspace_.writer.Clear();
    return workspace_.writer;
  }

  // Sends on every port. A port carries one message per step.
  void Broadcast(const Draft& draft) {
    const uint32_t ports = degree();
    if (ports == 0 || !Check(draft)) return;
    if (broadcast_ || letters_ != 0) [[unlikely]] {
      return workspace_.violation.ReportRepeat(
          index_, broadcast_ ? ports - 1 : next_port_ - 1);
    }
    broadcast_ = true;
    channel_.Store(Seal(draft, ports));
    effects_.broadcasting |= bit();
    effects_.broadcast_messages += ports;
  }

  void Send(Port port, const Draft& draft) {
    static_assert(Channel::kDelivery.letters(),
                  "signals, beeps and reduced messages can only be broadcast");
    // Before any return, so that the compiler drops it from a loop over the
    // ports.
    may_repeat_ |= port < next_port_;
    next_port_ = port + 1;
    if (port >= degree()) [[unlikely]] {
      return workspace_.violation.ReportNoSuchPort(index_, port, degree());
    }
    if (broadcast_) [[unlikely]] {
      return workspace_.violation.ReportRepeat(index_, port);
    }
    if (!Check(draft)) return;

    ++letters_;
    if (view_.writes_slots()) {
      const auto [slots, stamp] = view_.ports;
      std::byte* slot = slots + (first_arc_ + port) * (sizeof(Message) + 1);
      if (may_repeat_ && slot[sizeof(Message)] == stamp) [[unlikely]] {
        workspace_.violation.ReportRepeat(index_, port);
      }
      Channel::ToSlot(Seal(draft, 1), slot);
      slot[sizeof(Message)] = stamp;
    } else {
      Channel::ToSlot(
          Seal(draft, 1),
          workspace_.letters.Append(index_, view_.targets[first_arc_ + port],
                                    sizeof(Message)));
    }
  }

  // Sets an alarm for a later step, within the budget. Alarms add up, and mail
  // still wakes the node meanwhile. Steps in which nothing happens take no time
  // to simulate.
  void WakeAt(uint64_t step) {
    effects_.AddAlarm(step, index_.block, bit(), workspace_);
  }

  // Leaves the phase after this step: no mail or alarm wakes the node again.
  void Halt() { halted_ = true; }

  // Turns the node off after this step, until a later step within the budget.
  // It then runs with an empty inbox: all mail that is sent to it from this
  // step until then is counted and lost, and its alarms in between pass. What
  // it sends in this step still leaves. The last call in a step holds, and Halt
  // overrules it.
  void SleepUntil(uint64_t step) {
    sleeps_ = true;
    wakes_in_ = step;
  }

 private:
  template <class, class...>
  friend class internal::ProgramRunner;

  Node(const internal::StepView& view, internal::Spot index,
       internal::Workspace& workspace, Channel& channel, const Format& format,
       internal::BlockEffects& effects)
      : LocalNode(view, index, workspace),
        channel_(channel),
        format_(format),
        effects_(effects) {}

  uint64_t bit() const { return index_.bit(); }

  bool Check(const Draft& draft) {
    bool allowed = format_.Allows(draft);
    if constexpr (Format::kFixedSize) allowed &= !Channel::IsSilence(draft);
    if (!allowed) [[unlikely]] {
      format_.Report(index_, draft, *view_.rules, workspace_.violation);
    }
    return allowed;
  }

  // The message as it is stored. Those of a fixed size are counted in bulk.
  Message Seal(const Draft& draft, uint32_t copies) {
    if constexpr (Format::kFixedSize) {
      return draft;
    } else {
      Payload payload = draft.payload();
      if (const size_t size = CeilDiv(payload.bits, 64); size > 1) {
        uint64_t* words = workspace_.payloads[view_.side].Take(size);
        std::copy_n(payload.words, size, words);
        payload.words = words;
      }
      workspace_.traffic.AddMessages(copies, payload.bits,
                                     view_.rules->bandwidth);
      longest_ = std::max(longest_, payload.bits);
      return payload;
    }
  }

  void Finish() {
    AddToEffects(*this, effects_);
    if (sleeps_ && !halted_) workspace_.AddNap(index_, wakes_in_);
    if (halted_ || sleeps_) {
      effects_.halted |= bit();
      ++effects_.halts;
    }
    if (may_repeat_ && letters_ > 1 && !view_.writes_slots()) {
      workspace_.CheckRepeats(letters_, sizeof(Message),
                              view_.neighbors(index_));
    }
    if (broadcast_ || letters_ != 0) ++effects_.senders;
    effects_.letters += letters_;
    if (longest_ != 0) {
      workspace_.traffic.AddSenders(1, longest_, view_.rules->bandwidth);
    }
  }

  Channel& channel_;
  const Format& format_;
  internal::BlockEffects& effects_;
  bool halted_ = false;
  bool sleeps_ = false;
  uint64_t wakes_in_ = 0;
  bool broadcast_ = false;
  // While ports are used in increasing order, none can repeat.
  Port next_port_ = 0;
  bool may_repeat_ = false;
  size_t letters_ = 0;
  uint64_t longest_ = 0;
};

}  // namespace lockstep
