// The inbox of messages that are read one by one.
#pragma once

#include <cstring>
#include <iterator>
#include <span>
#include <type_traits>

#include <lockstep/engine/executor/arena.h>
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

// Some letters side by side.
template <class Message>
class LetterReader {
 public:
  LetterReader() = default;
  LetterReader(const StepView& view, NodeIndex node,
               std::span<const std::byte> letters)
      : next_(letters.data()),
        end_(letters.data() + letters.size()),
        by_port_(view.gathers()),
        neighbors_(view.neighbors(node)) {}

  bool done() const { return next_ == end_; }
  Mail<Message> front() const {
    const Letter& letter = LetterAt(next_);
    return {by_port_ ? letter.port : PortOf(letter.sender),
            LoadMessage<Message>(letter.message())};
  }
  void Pop() { next_ += Letter::Stride(sizeof(Message)); }

 private:
  // A binary search with no branch on the comparison. The compiler drops it if
  // the program ignores the port.
  Port PortOf(NodeIndex sender) const {
    size_t port = 0;
    for (size_t left = neighbors_.size(); left > 1; left -= left / 2) {
      const size_t middle = port + left / 2;
      port = neighbors_[middle] <= sender ? middle : port;
    }
    return static_cast<Port>(port);
  }

  const std::byte* next_ = nullptr;
  const std::byte* end_ = nullptr;
  bool by_port_ = false;  // Whether the letters name ports, and not senders.
  std::span<const NodeIndex> neighbors_;
};

// The live slots of the arcs that lead to a node.
template <class Message>
class SlotReader {
 public:
  SlotReader() = default;
  SlotReader(const StepView& view, NodeIndex node)
      : side_(view.ports_before),
        reverse_(view.reverse_arcs),
        first_(view.offsets[node]),
        arc_(first_),
        end_(side_.slots != nullptr ? view.offsets[node + size_t{1}] : first_) {
    SkipSilent();
  }

  bool done() const { return arc_ == end_; }
  Mail<Message> front() const {
    return {static_cast<Port>(arc_ - first_), LoadMessage<Message>(slot(arc_))};
  }
  void Pop() {
    ++arc_;
    SkipSilent();
  }

 private:
  const std::byte* slot(ArcIndex arc) const {
    return side_.slots + reverse_[arc] * (sizeof(Message) + 1);
  }
  void SkipSilent() {
    for (; !done(); ++arc_) {
      PrefetchSlot(slot(arc_ + kReverseLookahead), sizeof(Message));
      if (slot(arc_)[sizeof(Message)] == side_.stamp) [[likely]] {
        return;
      }
    }
  }

  PortSlots::Side side_;
  const uint32_t* reverse_ = nullptr;
  ArcIndex first_ = 0;
  ArcIndex arc_ = 0;
  ArcIndex end_ = 0;
};

// A node's mail in the order of its ports. Each of the runner's loops knows
// which reader it has, so the other costs nothing.
template <class Message>
class Inbox {
 public:
  class Iterator {
   public:
    explicit Iterator(const Inbox& inbox) : rest_(inbox) {}

    Mail<Message> operator*() const {
      return rest_.in_place_ ? rest_.slots_.front() : rest_.letters_.front();
    }
    Iterator& operator++() {
      rest_.in_place_ ? rest_.slots_.Pop() : rest_.letters_.Pop();
      return *this;
    }
    bool operator==(std::default_sentinel_t /*end*/) const {
      return rest_.in_place_ ? rest_.slots_.done() : rest_.letters_.done();
    }

   private:
    Inbox rest_;
  };

  Inbox(const StepView& view, NodeIndex node,
        std::span<const std::byte> letters)
      : in_place_(view.in_place) {
    if (in_place_) {
      slots_ = {view, node};
    } else {
      letters_ = {view, node, letters};
    }
  }

  Iterator begin() const { return Iterator(*this); }
  std::default_sentinel_t end() const { return {}; }

 private:
  bool in_place_;
  SlotReader<Message> slots_;
  LetterReader<Message> letters_;
};

}  // namespace lockstep::internal
