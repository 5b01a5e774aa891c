#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <iterator>
#include <utility>
#include <vector>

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

// A node's mail in the order of its ports: some letters side by side.
template <class Message>
class Inbox {
 public:
  class Iterator {
   public:
    explicit Iterator(const Inbox& inbox) : rest_(inbox) {}

    Mail<Message> operator*() const {
      const Letter& letter = LetterAt(rest_.begin_);
      return {rest_.PortOf(letter.sender),
              LoadMessage<Message>(letter.message())};
    }
    Iterator& operator++() {
      rest_.begin_ += Letter::Stride(sizeof(Message));
      return *this;
    }
    bool operator==(std::default_sentinel_t /*end*/) const {
      return rest_.begin_ == rest_.end_;
    }

   private:
    Inbox rest_;
  };

  // `neighbors` is empty if the letters name ports, and not senders.
  Inbox(const std::byte* begin, const std::byte* end,
        std::span<const NodeIndex> neighbors)
      : begin_(begin), end_(end), neighbors_(neighbors) {}

  Iterator begin() const { return Iterator(*this); }
  std::default_sentinel_t end() const { return {}; }

 private:
  // A binary search with no branch on the comparison. The compiler drops it if
  // the program ignores the port.
  Port PortOf(NodeIndex sender) const {
    if (neighbors_.empty()) return sender;
    size_t port = 0;
    for (size_t left = neighbors_.size(); left > 1; left -= left / 2) {
      const size_t middle = port + left / 2;
      port = neighbors_[middle] <= sender ? middle : port;
    }
    return static_cast<Port>(port);
  }

  const std::byte* begin_;
  const std::byte* end_;
  std::span<const NodeIndex> neighbors_;
};

// What depends only on the size of a message.
template <size_t kSize>
struct Post {
  static constexpr size_t kStride = Letter::Stride(kSize);
  using Letters = std::span<std::byte>;

  // Pushing turns a broadcast into letters, so that a receiver's cost follows
  // its mail and not its degree.
  template <bool kShared>
  static void PushTo(const StepView& view, NodeIndex sender,
                     std::span<const NodeIndex> receivers, Lane& lane) {
    for (const NodeIndex receiver : receivers) {
      if (!TestBit(view.listening, receiver)) continue;
      std::memcpy(lane.letters.Append(sender, receiver, kSize),
                  view.slots_before + sender * kSize, kSize);
    }
  }

  // A virtual node's neighbours are just its ports.
  static void Accept(const StepView& /*view*/, NodeIndex node, Port port,
                     const std::byte* stored, Lane& lane) {
    std::memcpy(lane.letters.Append(port, node, kSize), stored, kSize);
  }

  // The letters to a node, in the order of their senders.
  static Letters Open(const StepView& view, NodeIndex node) {
    const uint64_t head = std::exchange(view.heads[node], 0);
    if (head == 0) return {};
    std::byte* begin = view.letters + head * kStride;
    std::byte* end = begin + kStride;
    bool ordered = true;
    for (; LetterAt(end).receiver == node; end += kStride) {
      ordered &= LetterAt(end - kStride).sender < LetterAt(end).sender;
    }
    if (!ordered) Order({begin, end});
    return {begin, end};
  }

  // Copies what the neighbours hold for a node into the lane, and merges it
  // with `letters`. No loop branches on whether a neighbour has sent.
  static Letters Gather(const StepView& view, NodeIndex node, Letters letters,
                        Lane& lane) {
    const auto row = view.neighbors(node);
    std::byte* const begin = lane.scratch.Take((row.size() + 1) * kStride);
    std::byte* out = begin;
    if (view.ports_before.slots != nullptr && !view.gather_broadcasts) {
      const uint32_t* reverse = view.reverse_arcs + view.offsets[node];
      const auto [slots, stamp] = view.ports_before;
      for (Port port = 0; port < row.size(); ++port) {
        __builtin_prefetch(slots +
                           reverse[port + kReverseLookahead] * (kSize + 1));
        const std::byte* slot = slots + reverse[port] * (kSize + 1);
        Put(port, slot, slot[kSize] == stamp, out);
      }
    } else if (view.ports_before.slots == nullptr && letters.empty()) {
      const uint64_t* broadcasting = view.broadcasting_before;
      const std::byte* slots = view.slots_before;
      for (Port port = 0; port < row.size(); ++port) {
        // A silent neighbour stands for slot 0, which is in the cache.
        const bool sent = TestBit(broadcasting, row[port]);
        Put(port, slots + sent * kSize * row[port], sent, out);
      }
    } else {
      out = Merge(StepView(view), node, letters, out);
    }
    return {begin, out};
  }

 private:
  static void Put(Port port, const std::byte* message, bool sent,
                  std::byte*& out) {
    LetterAt(out).sender = port;
    std::memcpy(LetterAt(out).message(), message, kSize);
    out += sent * kStride;
  }

  // Broadcasts, and either letters or port slots.
  [[gnu::noinline]] static std::byte* Merge(const StepView& view,
                                            NodeIndex node, Letters letters,
                                            std::byte* out) {
    const auto row = view.neighbors(node);
    for (Port port = 0; port < row.size(); ++port) {
      if (TestBit(view.broadcasting_before, row[port])) {
        Put(port, view.slots_before + kSize * row[port], true, out);
      } else if (view.ports_before.slots != nullptr) {
        const std::byte* slot =
            view.ports_before.slots +
            view.reverse_arcs[view.offsets[node] + port] * (kSize + 1);
        Put(port, slot, slot[kSize] == view.ports_before.stamp, out);
      } else if (!letters.empty() &&
                 LetterAt(letters.data()).sender == row[port]) {
        Put(port, LetterAt(letters.data()).message(), true, out);
        letters = letters.subspan(kStride);
      }
    }
    return out;
  }

  // Leaves the receivers alone, which a neighbouring inbox reads to find its
  // own end.
  [[gnu::noinline]] static void Order(Letters letters) {
    struct Item {
      NodeIndex sender;
      std::array<std::byte, kSize> message;
    };
    static thread_local std::vector<Item> items;
    items.resize(letters.size() / kStride);
    for (size_t i = 0; i < items.size(); ++i) {
      const Letter& letter = LetterAt(&letters[i * kStride]);
      items[i].sender = letter.sender;
      std::memcpy(items[i].message.data(), letter.message(), kSize);
    }
    std::ranges::sort(items, {}, &Item::sender);
    for (size_t i = 0; i < items.size(); ++i) {
      Letter& letter = LetterAt(&letters[i * kStride]);
      letter.sender = items[i].sender;
      std::memcpy(letter.message(), items[i].message.data(), kSize);
    }
  }
};

// Messages that are read one by one. A broadcast waits in the sender's slot. A
// per-port send is a letter, or in a dense step waits in the slot of its arc.
template <class Message>
class MailChannel {
  static_assert(std::is_trivially_copyable_v<Message>);
  using Mailman = Post<sizeof(Message)>;

 public:
  static constexpr Delivery kDelivery = {.push = Pusher<Mailman>::Push,
                                         .push_part = Pusher<Mailman>::PushPart,
                                         .accept = Mailman::Accept,
                                         .slot_size = sizeof(Message),
                                         .letters = true,
                                         .push_cost = 7,
                                         .flags = false};

  MailChannel(const StepView& view, Arrival arrival, Lane& lane)
      : view_(view), node_(arrival.node) {
    if (arrival.marked && view.letters != nullptr) {
      letters_ = Mailman::Open(view, node_);
    }
    if (view.pull || (arrival.marked && view.gather_broadcasts)) {
      letters_ = Mailman::Gather(view, node_, letters_, lane);
      by_port_ = true;
    }
    if constexpr (std::is_same_v<Message, Payload>) {
      for (size_t i = 0; i < letters_.size(); i += Mailman::kStride) {
        __builtin_prefetch(FromSlot(LetterAt(&letters_[i]).message()).words);
      }
    }
  }

  // Asks for the broadcasts that a batch will gather.
  static void PrefetchMail(const StepView& view, const Batch& batch) {
    if (!view.gather_broadcasts || !view.prefetch_rows) return;
    constexpr size_t kMostPrefetched = 64;  // Messages of one node.
    for (const NodeIndex node : batch.nodes()) {
      const auto row = view.neighbors(node);
      for (const NodeIndex sender :
           row.first(std::min(row.size(), kMostPrefetched))) {
        const bool sent = TestBit(view.broadcasting_before, sender);
        PrefetchLine(view.slots_before + sent * sizeof(Message) * sender);
      }
    }
  }

  bool has_mail() const { return !letters_.empty(); }
  Inbox<Message> inbox() const {
    return {letters_.data(), letters_.data() + letters_.size(),
            by_port_ ? std::span<const NodeIndex>() : view_.neighbors(node_)};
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
  const StepView& view_;
  NodeIndex node_;
  bool by_port_ = false;
  std::span<std::byte> letters_;
};

}  // namespace lockstep::internal
