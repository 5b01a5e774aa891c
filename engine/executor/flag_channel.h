#pragma once

#include <concepts>

#include <lockstep/engine/executor/channel.h>
#include <lockstep/engine/model/message.h>

namespace lockstep::internal {

// Signals and beeps: the `broadcasting` bitmap is the whole message.
struct FlagDelivery {
  template <bool kShared>
  static void PushTo(const StepView& view, NodeIndex /*sender*/,
                     std::span<const NodeIndex> receivers,
                     Workspace& workspace) {
    // Halted nodes are marked too: that is cheaper than a branch on each.
    uint64_t* marks = workspace.marks.data();
    if (kShared && marks == nullptr) {
      for (const NodeIndex receiver : receivers) {
        MarkMail<true>(view, receiver, workspace);
      }
      return;
    }
    for (const NodeIndex receiver : receivers) {
      if constexpr (kShared) {
        marks[receiver / 64] |= uint64_t{1} << (receiver % 64);
      } else {
        MarkMail<false>(view, receiver, workspace);
      }
    }
  }

  static void PushEarly(const StepView& view, Block block, uint64_t senders,
                        Workspace& workspace) {
    uint64_t* marks = workspace.marks.data();
    BlockList::Appender marked(workspace.marked_blocks);
    for (; senders != 0; senders &= senders - 1) {
      for (const NodeIndex receiver :
           view.neighbors(64 * block + LowestBit(senders))) {
        const uint64_t before = marks[receiver / 64];
        marks[receiver / 64] = before | uint64_t{1} << (receiver % 64);
        marked.Add(receiver / 64, before == 0);
      }
    }
  }

  static void Accept(const StepView& view, NodeIndex node, Port port,
                     const std::byte* /*stored*/, Workspace& workspace) {
    Port& first = view.signal_ports[node];
    first = TestBit(view.mail, node) ? std::min(first, port) : port;
    MarkMail<false>(view, node, workspace);
  }
};

template <class Message>
class FlagChannel {
 public:
  static constexpr Delivery kDelivery = {
      .push = Pusher<FlagDelivery>::Push,
      .push_part = Pusher<FlagDelivery>::PushPart,
      .accept = FlagDelivery::Accept,
      .slot_size = 0,
      .kind = MessageKind::kFlag,
      .beeps = std::same_as<Message, Beep>};

  FlagChannel(const StepView& view, Arrival arrival, Workspace& /*workspace*/)
      : view_(view), node_(arrival.node), has_mail_(arrival.marked) {
    if (view.pulls()) {
      port_ = Scan();
      has_mail_ = port_ != kNoPort;
    }
  }

  bool has_mail() const { return has_mail_; }
  Port inbox() const requires std::same_as<Message, Signal> {
    if (!has_mail_ || view_.pulls()) return port_;
    return view_.signal_ports != nullptr ? view_.signal_ports[node_] : Scan();
  }

  static Message FromSlot(const std::byte* /*stored*/) { return {}; }
  static void ToSlot(Message /*message*/, std::byte* /*stored*/) {}
  static bool IsSilence(Message /*message*/) { return false; }
  void Store(Message /*message*/) {}

 private:
  Port Scan() const {
    const auto neighbors = view_.neighbors(node_);
    for (size_t port = 0; port < neighbors.size(); ++port) {
      if (TestBit(view_.broadcasting_before, neighbors[port])) {
        return static_cast<Port>(port);
      }
    }
    return kNoPort;
  }

  const StepView& view_;
  NodeIndex node_;
  bool has_mail_;
  Port port_ = kNoPort;
};

}  // namespace lockstep::internal
