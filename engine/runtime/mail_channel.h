#pragma once

#include <algorithm>
#include <cstring>
#include <iterator>
#include <utility>

#include <lockstep/engine/runtime/channel.h>
#include <lockstep/engine/runtime/message.h>

namespace lockstep::internal {

template <class Message>
Message LoadMessage(const std::byte* stored) {
  Message message;
  std::memcpy(&message, stored, sizeof(Message));
  return message;
}

// A node's mail in the order of its ports. Lazy: it finds each message when it
// is asked for the next.
template <class Message>
class Inbox {
 public:
  class Iterator {
   public:
    explicit Iterator(const Inbox& inbox) : inbox_(inbox) { Seek(); }

    Mail<Message> operator*() const {
      return {inbox_.port_, LoadMessage<Message>(message_)};
    }
    Iterator& operator++() {
      ++inbox_.port_;
      Seek();
      return *this;
    }
    bool operator==(std::default_sentinel_t /*end*/) const {
      return message_ == nullptr;
    }

   private:
    void Seek() { message_ = inbox_.Seek(); }

    Inbox inbox_;  // What is left of it.
    const std::byte* message_ = nullptr;
  };

  // `broadcasting` is null if broadcasts came as letters. No mail has come
  // before `first_port`.
  Inbox(std::span<const NodeIndex> neighbors, Port first_port,
        std::span<const Letter* const> letters, const uint64_t* broadcasting,
        const std::byte* slots)
      : neighbors_(neighbors),
        port_(first_port),
        letters_(letters),
        broadcasting_(broadcasting),
        slots_(slots) {}

  Iterator begin() const { return Iterator(*this); }
  std::default_sentinel_t end() const { return {}; }

 private:
  // Moves on to the next port with mail, and returns the message there.
  const std::byte* Seek() {
    const NodeIndex writer = letters_.empty() ? kNoNode : letters_[0]->sender;
    if (broadcasting_ != nullptr) {
      for (; port_ < neighbors_.size() && neighbors_[port_] != writer;
           ++port_) {
        const NodeIndex neighbor = neighbors_[port_];
        if (TestBit(broadcasting_, neighbor)) {
          return slots_ + neighbor * sizeof(Message);
        }
      }
    }
    if (letters_.empty()) return nullptr;
    if (neighbors_[port_] != writer) {
      port_ = static_cast<Port>(std::lower_bound(neighbors_.begin() + port_ + 1,
                                                 neighbors_.end(), writer) -
                                neighbors_.begin());
    }
    const Letter* letter = letters_[0];
    letters_ = letters_.subspan(1);
    return letter->message();
  }

  std::span<const NodeIndex> neighbors_;
  Port port_;
  std::span<const Letter* const> letters_;
  const uint64_t* broadcasting_;
  const std::byte* slots_;
};

// Pushing turns a broadcast into letters, so that a receiver's cost follows its
// mail and not its degree.
template <size_t kSize>
struct LetterDelivery {
  template <bool kShared>
  static void PushTo(const StepView& view, NodeIndex sender,
                     std::span<const NodeIndex> receivers, Lane& lane) {
    for (const NodeIndex receiver : receivers) {
      if (!TestBit(view.listening, receiver)) continue;
      lane.letters[view.side ^ 1].Append(
          sender, receiver, view.slots_before + sender * kSize, kSize);
    }
  }

  // A virtual node's neighbours are just its ports.
  static void Accept(const StepView& view, NodeIndex node, Port port,
                     const std::byte* stored, Lane& lane) {
    lane.letters[view.side ^ 1].Append(port, node, stored, kSize);
  }
};

// Messages that are read one by one: broadcasts in the sender's slot, and
// per-port sends as letters chained to their receiver.
template <class Message>
class MailChannel {
  static_assert(std::is_trivially_copyable_v<Message>);
  using Push = Pusher<LetterDelivery<sizeof(Message)>>;

 public:
  static constexpr Delivery kDelivery = {
      .push = Push::Push,
      .push_part = Push::PushPart,
      .accept = LetterDelivery<sizeof(Message)>::Accept,
      .slot_size = sizeof(Message),
      .letters = true,
      .push_cost = 12,
      .flags = false};

  MailChannel(const StepView& view, Arrival arrival, Lane& lane)
      : view_(view), node_(arrival.node), has_mail_(arrival.marked) {
    if (arrival.marked) {
      lane.OpenLetters(std::exchange(view.heads[node_], nullptr));
      letters_ = lane.inbox;
    } else if (view.pull) {
      const auto neighbors = view.neighbors(node_);
      while (first_port_ < neighbors.size() &&
             !TestBit(view.broadcasting_before, neighbors[first_port_])) {
        ++first_port_;
      }
      has_mail_ = first_port_ < neighbors.size();
    }
  }

  bool has_mail() const { return has_mail_; }
  Inbox<Message> inbox() const {
    return {view_.neighbors(node_), first_port_, letters_,
            view_.pull ? view_.broadcasting_before : nullptr,
            view_.slots_before};
  }

  static Message FromSlot(const std::byte* stored) {
    return LoadMessage<Message>(stored);
  }
  static void ToSlot(const Message& message, std::byte* stored) {
    std::memcpy(stored, &message, sizeof(Message));
  }
  static bool IsSilence(const Message& /*message*/) { return false; }
  void Store(const Message& message) {
    ToSlot(message, view_.slots + node_ * sizeof(Message));
  }

 private:
  const StepView& view_;
  NodeIndex node_;
  bool has_mail_;
  Port first_port_ = 0;
  std::span<const Letter* const> letters_;
};

}  // namespace lockstep::internal
