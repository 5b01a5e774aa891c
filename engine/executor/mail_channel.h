#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <iterator>
#include <utility>
#include <vector>

#include <lockstep/engine/executor/channel.h>
#include <lockstep/engine/executor/inbox.h>

namespace lockstep::internal {

// What depends only on the size of a message.
template <size_t kSize>
struct SizedMail {
  static constexpr size_t kStride = Letter::Stride(kSize);

  // Pushing turns a broadcast into letters, so that a receiver's cost follows
  // its mail and not its degree.
  template <bool kShared>
  static void PushTo(const StepView& view, NodeIndex sender,
                     std::span<const NodeIndex> receivers,
                     Workspace& workspace) {
    for (const NodeIndex receiver : receivers) {
      if (!TestBit(view.listening, receiver)) continue;
      std::memcpy(workspace.letters.Append(sender, receiver, kSize),
                  view.slots_before + sender * kSize, kSize);
    }
  }

  // A virtual node's neighbours are just its ports.
  static void Accept(const StepView& /*view*/, NodeIndex node, Port port,
                     const std::byte* stored, Workspace& workspace) {
    std::memcpy(workspace.letters.Append(port, node, kSize), stored, kSize);
  }

  // Copies what the neighbours hold for the nodes of some blocks into the
  // workspace, merged with their letters, and makes that their inboxes. Returns
  // the copy.
  [[gnu::noinline]] static const std::byte* Gather(
      const StepView& shared_view, std::span<const Block> blocks,
      uint64_t* bounds, Workspace& workspace) {
    const StepView view = shared_view;
    const bool slots = view.ports_before.slots != nullptr;
    uint64_t used = *bounds = 0;
    for (const Block block : blocks) {
      BlockInboxes sorted = view.inboxes[block];
      BlockInboxes gathered = {0, bounds};
      // Calls copy(node, out) for each node, which returns the new `out`.
      const auto gather = [&](const auto& copy) {
        for (uint64_t rest = view.listening[block] &
                             (view.pulls() ? ~uint64_t{0} : view.mail[block]);
             rest != 0; rest &= rest - 1) {
          const NodeIndex node = 64 * block + LowestBit(rest);
          const auto row = view.neighbors(node);
          std::byte* begin =
              workspace.scratch.Take(used + (row.size() + 1) * kStride, used) +
              used;
          const size_t size = copy(node, row, begin) - begin;
          bounds[1] = used += size;
          bounds += size != 0 ? 1 : 0;
          gathered.nodes |= size != 0 ? rest & -rest : 0;
        }
      };
      if (view.mode == Mode::kPortSlots) {
        gather([&](NodeIndex node, Row row, std::byte* out) {
          return FromPortSlots(view, node, row, out);
        });
      } else if (!slots && sorted.nodes == 0) {
        gather([&](NodeIndex, Row row, std::byte* out) {
          return FromBroadcasts(view, row, out);
        });
      } else {
        gather([&](NodeIndex node, Row, std::byte* out) {
          const bool has_letters = (sorted.nodes >> (node % 64) & 1) != 0;
          return Merge(shared_view, node,
                       sorted.Next(has_letters, view.letters), out);
        });
      }
      view.inboxes[block] = gathered;
    }
    return workspace.scratch.Take(0);
  }

 private:
  using Row = std::span<const NodeIndex>;

  // Has no branch on `sent`.
  static void Put(Port port, const std::byte* message, bool sent,
                  std::byte*& out) {
    LetterAt(out).port = port;
    std::memcpy(LetterAt(out).message(), message, kSize);
    out += sent * kStride;
  }

  static std::byte* FromPortSlots(const StepView& view, NodeIndex node, Row row,
                                  std::byte* out) {
    const uint32_t* reverse = view.reverse_arcs + view.offsets[node];
    const auto [slots, stamp] = view.ports_before;
    for (size_t port = 0; port < row.size(); ++port) {
      PrefetchSlot(slots + reverse[port + kReverseLookahead] * (kSize + 1),
                   kSize);
      const std::byte* slot = slots + reverse[port] * (kSize + 1);
      Put(static_cast<Port>(port), slot, slot[kSize] == stamp, out);
    }
    return out;
  }

  static std::byte* FromBroadcasts(const StepView& view, Row row,
                                   std::byte* out) {
    for (size_t port = 0; port < row.size(); ++port) {
      // A silent neighbour stands for slot 0, which is in the cache.
      const bool sent = TestBit(view.broadcasting_before, row[port]);
      Put(static_cast<Port>(port), view.slots_before + sent * kSize * row[port],
          sent, out);
    }
    return out;
  }

  // Broadcasts, and either letters or port slots.
  [[gnu::noinline]] static std::byte* Merge(const StepView& view,
                                            NodeIndex node,
                                            std::span<const std::byte> letters,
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
};

// Messages that are read one by one. A broadcast waits in the sender's slot. A
// per-port send is a letter, or in a dense step waits in the slot of its arc.
template <class Message>
class MailChannel {
  static_assert(std::is_trivially_copyable_v<Message>);
  using Sized = SizedMail<sizeof(Message)>;

 public:
  static constexpr Delivery kDelivery = {.push = Pusher<Sized>::Push,
                                         .push_part = Pusher<Sized>::PushPart,
                                         .accept = Sized::Accept,
                                         .slot_size = sizeof(Message),
                                         .kind = MessageKind::kLetter};

  MailChannel(const StepView& view, Arrival arrival, Workspace& /*workspace*/)
      : view_(view),
        node_(arrival.node),
        inbox_(view, arrival.node, arrival.letters) {
    if constexpr (std::is_same_v<Message, Payload>) {
      for (const auto mail : inbox_) __builtin_prefetch(mail.message.words);
    }
  }

  static constexpr auto* Gather = Sized::Gather;

  // Asks for the broadcasts that a batch will gather.
  static void PrefetchMail(const StepView& view, const Batch& batch) {
    if (!view.gathers_broadcasts() || view.prefetch != Prefetch::kRows) return;
    for (const NodeIndex node : batch.nodes()) {
      PrefetchLine(view.slots + sizeof(Message) * node);  // For an answer.
      const auto row = view.neighbors(node);
      for (const NodeIndex sender :
           row.first(std::min(row.size(), kPrefetchedMessages))) {
        const bool sent = TestBit(view.broadcasting_before, sender);
        PrefetchLine(view.slots_before + sent * sizeof(Message) * sender);
      }
    }
  }

  bool has_mail() const { return inbox_.begin() != inbox_.end(); }
  Inbox<Message> inbox() const { return inbox_; }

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
  Inbox<Message> inbox_;
};

}  // namespace lockstep::internal
