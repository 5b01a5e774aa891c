#pragma once

#include <algorithm>
#include <cstring>
#include <iterator>
#include <utility>

#include <lockstep/engine/executor/channel.h>
#include <lockstep/engine/model/message.h>

namespace lockstep::internal {

// A payload of one word is stored in place of its pointer, which spares its
// receiver a cache miss.
template <class Message>
Message LoadMessage(const std::byte* stored) {
  Message message;
  std::memcpy(&message, stored, sizeof(Message));
  if constexpr (std::is_same_v<Message, Payload>) {
    if (message.bits <= 64) {
      message.words = reinterpret_cast<const uint64_t*>(stored);
    }
  }
  return message;
}

template <class Message>
void StoreMessage(const Message& message, std::byte* stored) {
  std::memcpy(stored, &message, sizeof(Message));
  if constexpr (std::is_same_v<Message, Payload>) {
    if (message.bits <= 64 && message.bits != 0) {
      std::memcpy(stored, message.words, sizeof(uint64_t));
    }
  }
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
    // A binary search with no branch on the comparison, unless the letters are
    // so many that the next port is likely.
    size_t left = neighbors_.size() - port_;
    if (2 * letters_.size() > left && neighbors_[port_] == writer) left = 1;
    for (; left > 1; left -= left / 2) {
      const auto middle = static_cast<Port>(port_ + left / 2);
      port_ = neighbors_[middle] <= writer ? middle : port_;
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
      std::memcpy(lane.letters[view.side ^ 1].Append(sender, receiver, kSize),
                  view.slots_before + sender * kSize, kSize);
    }
  }

  // A virtual node's neighbours are just its ports.
  static void Accept(const StepView& view, NodeIndex node, Port port,
                     const std::byte* stored, Lane& lane) {
    std::memcpy(lane.letters[view.side ^ 1].Append(port, node, kSize), stored,
                kSize);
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

  // Walks the chains of many nodes side by side, so that their misses overlap.
  static void PrefetchMail(const StepView& view, const Batch& batch) {
    std::array<const Letter*, Batch::kMostNodes> letters;
    size_t count = 0;
    for (const NodeIndex node : batch.nodes()) {
      PrefetchLine(letters[count] = view.heads[node]);
      count += letters[count] != nullptr ? 1 : 0;
    }
    // A hub's chain would only push the others out of the cache.
    for (size_t depth = 0; count > 1 && depth < kMostPrefetched; ++depth) {
      const size_t chains = std::exchange(count, 0);
      for (size_t i = 0; i < chains; ++i) {
        const Letter& letter = *letters[i];
        PrefetchContent(letter.message());
        PrefetchLine(letters[count] = letter.next);
        count += letters[count] != nullptr ? 1 : 0;
      }
    }
    if (!view.pull || !view.prefetch_rows) return;
    // A silent neighbour stands for slot 0, which saves a branch.
    const auto for_each_slot = [&](auto visit) {
      for (const NodeIndex node : batch.nodes()) {
        const auto row = view.neighbors(node);
        for (const NodeIndex sender :
             row.first(std::min(row.size(), kMostPrefetched))) {
          const bool sent = TestBit(view.broadcasting_before, sender);
          visit(view.slots_before + sent * sizeof(Message) * sender);
        }
      }
    };
    for_each_slot(PrefetchLine);
    if (std::is_same_v<Message, Payload>) for_each_slot(PrefetchContent);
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
    StoreMessage(message, stored);
  }
  static bool IsSilence(const Message& /*message*/) { return false; }
  void Store(const Message& message) {
    ToSlot(message, view_.slots + node_ * sizeof(Message));
  }

 private:
  static constexpr size_t kMostPrefetched = 64;  // Messages of one node.

  static void PrefetchContent(const std::byte* stored) {
    if constexpr (std::is_same_v<Message, Payload>) {
      PrefetchLine(LoadMessage<Payload>(stored).words);
    }
  }

  const StepView& view_;
  NodeIndex node_;
  bool has_mail_;
  Port first_port_ = 0;
  std::span<const Letter* const> letters_;
};

}  // namespace lockstep::internal
