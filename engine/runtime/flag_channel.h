#pragma once

#include <concepts>

#include <lockstep/engine/runtime/channel.h>
#include <lockstep/engine/runtime/message.h>

namespace lockstep::internal {

// Signals and beeps: the `broadcasting` bitmap is the whole message.
struct FlagDelivery {
  template <bool kShared>
  static void PushTo(const StepView& view, NodeIndex /*sender*/,
                     std::span<const NodeIndex> receivers, Lane& lane) {
    // Halted nodes are marked too: that is cheaper than a branch on each.
    for (const NodeIndex receiver : receivers) {
      MarkMail<kShared>(view, receiver, lane);
    }
  }
};

template <class Message>
class FlagChannel {
 public:
  static constexpr Delivery kDelivery = {
      .push = Pusher<FlagDelivery>::Push,
      .push_part = Pusher<FlagDelivery>::PushPart,
      .slot_size = 0,
      .letters = false,
      .push_cost = 2,
      .first_suffices = true};

  FlagChannel(const StepView& view, Arrival arrival, Lane& /*lane*/)
      : view_(view), node_(arrival.node), has_mail_(arrival.marked) {
    if (view.pull) {
      port_ = Scan();
      has_mail_ = port_ != kNoPort;
    }
  }

  bool has_mail() const { return has_mail_; }
  Port inbox() const requires std::same_as<Message, Signal> {
    return has_mail_ && !view_.pull ? Scan() : port_;
  }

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
