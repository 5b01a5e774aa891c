#pragma once

#include <atomic>
#include <cstring>
#include <type_traits>
#include <utility>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/executor/channel.h>

namespace lockstep::internal {

// Keeps the compiler from vectorising the loop that computes `word`. A word
// that is wider than a register is left alone: no loop over it is vectorised,
// and Clang on aarch64 would pass only its lower half through the `asm`.
template <class Word>
[[gnu::always_inline]] inline void KeepScalar([[maybe_unused]] Word& word) {
  if constexpr (std::is_integral_v<Word> && sizeof(Word) <= sizeof(void*)) {
    asm("" : "+r"(word));
  }
}

// Broadcasts of which a receiver reads only a reduction. A silent node's slot
// holds the reduction's identity, so pulling needs no test per neighbour.
template <class Message, class Reduction>
class ReducedChannel {
  using Word = typename Reduction::Word;

 public:
  template <bool kShared>
  static void PushTo(const StepView& view, NodeIndex sender,
                     std::span<const NodeIndex> receivers,
                     Workspace& workspace) {
    const Word word = reinterpret_cast<const Word*>(view.slots_before)[sender];
    if constexpr (kShared) {
      const Bins::Sorter sorter(workspace.bins);
      for (const NodeIndex receiver : receivers) {
        sorter.Add(receiver, word, TestBit(view.listening, receiver));
      }
    } else {
      for (const NodeIndex receiver : receivers) {
        if (!TestBit(view.listening, receiver)) continue;
        Word& inbox = reinterpret_cast<Word*>(view.pushed_inboxes())[receiver];
        inbox = Reduction::Combine(inbox, word);
        MarkMail<false>(view, receiver, workspace);
      }
    }
  }

  static void Drain(const StepView& view, std::span<const std::byte> bin) {
    Bins::ForEach<Word>(
        bin, [inboxes = reinterpret_cast<Word*>(view.pushed_inboxes()),
              mail = view.mail](NodeIndex receiver, Word word) {
          inboxes[receiver] = Reduction::Combine(inboxes[receiver], word);
          mail[receiver / 64] |= uint64_t{1} << (receiver % 64);
        });
  }

  static void Accept(const StepView& view, NodeIndex node, Port /*port*/,
                     const std::byte* stored, Workspace& workspace) {
    Word& inbox = reinterpret_cast<Word*>(view.pushed_inboxes())[node];
    inbox = Reduction::Combine(inbox, Reduction::Encode(FromSlot(stored)));
    MarkMail<false>(view, node, workspace);
  }

  static constexpr Delivery kDelivery = {
      .push = Pusher<ReducedChannel>::Push,
      .push_part = Pusher<ReducedChannel>::PushPart,
      .accept = Accept,
      .drain = Drain,
      .slot_size = sizeof(Word),
      .kind = MessageKind::kReduced};

  ReducedChannel(const StepView& view, Arrival arrival,
                 Workspace& /*workspace*/)
      : view_(view), slot_(reinterpret_cast<Word*>(view.slots)[arrival.node]) {
    if (view.mode == Mode::kPush) {
      Word* inboxes = reinterpret_cast<Word*>(view.pushed_inboxes());
      if (arrival.marked) inbox_ = std::exchange(inboxes[arrival.node], 0);
      return;
    }
    if (view.mode == Mode::kMark) {
      inbox_ = PullAlongDiagonals(arrival.node);
      return;
    }
    unread_ = view.neighbors(arrival.node);
    // With nothing left to send, a node often only tests its inbox.
    view.closed ? ReadPast(0) : ReadAll();
  }

  bool has_mail() const { return inbox_ != 0; }
  Word word() {
    if (!unread_.empty()) ReadAll();
    return inbox_;
  }
  Message inbox() { return Reduction::Decode(word()); }
  bool Improves(Message own) {
    const Word word = Reduction::Encode(own);
    ReadPast(word);
    return Reduction::Combine(inbox_, word) != word;
  }

  static Message FromSlot(const std::byte* stored) {
    Word word = 0;
    std::memcpy(&word, stored, sizeof(word));
    return Reduction::Decode(word);
  }
  static void ToSlot(Message message, std::byte* stored) {
    const Word word = Reduction::Encode(message);
    std::memcpy(stored, &word, sizeof(word));
  }
  static bool IsSilence(Message message) {
    return Reduction::Encode(message) == 0;
  }
  void Store(Message message) { slot_ = Reduction::Encode(message); }

 private:
  const Word* sent() const {
    return reinterpret_cast<const Word*>(view_.slots_before);
  }

  Word PullAlongDiagonals(NodeIndex node) const {
    const auto arcs = view_.diagonals->arcs(node / 64);
    Word result = 0;
    for (size_t i = 0; i < arcs.size(); ++i) {
      if ((arcs[i] >> (node % 64) & 1) == 0) continue;
      result = Reduction::Combine(result,
                                  sent()[node + view_.diagonals->distance(i)]);
    }
    return result;
  }

  // Reads on until the inbox has something that `word` lacks. To test after
  // each message would cost more in mispredictions than it saves.
  void ReadPast(Word word) {
    while (!unread_.empty() && Reduction::Combine(inbox_, word) == word) {
      const bool all = unread_.size() < 2 * kWordsPerTest;
      inbox_ = Reduction::Combine(
          inbox_, all ? Pull(sent(), unread_)
                      : Pull(sent(), unread_.first(kWordsPerTest)));
      unread_ = unread_.subspan(all ? unread_.size() : kWordsPerTest);
    }
  }

  void ReadAll() {
    const auto neighbors = std::exchange(unread_, {});
    const Word* slots = sent();
    if (neighbors.size() >= view_.hub_degree) [[unlikely]] {
      inbox_ = Reduction::Combine(
          inbox_, PullInParallel(slots, neighbors, view_.hub_degree));
    } else if (view_.prefetch == Prefetch::kAhead &&
               view_.targets + view_.arcs - neighbors.data() >
                   static_cast<ptrdiff_t>(neighbors.size() + kPullLookahead)) {
      Word result = inbox_;
      for (const NodeIndex& neighbor : neighbors) {
        __builtin_prefetch(slots + (&neighbor)[kPullLookahead]);
        result = Reduction::Combine(result, slots[neighbor]);
      }
      inbox_ = result;
    } else {
      inbox_ = Reduction::Combine(inbox_, Pull(slots, neighbors));
    }
  }

  static void Merge(Word word, Word& into) {
    const std::atomic_ref shared(into);
    Word before = shared.load(std::memory_order_relaxed);
    Word after = 0;
    do {
      after = Reduction::Combine(before, word);
    } while (after != before && !shared.compare_exchange_weak(
                                    before, after, std::memory_order_relaxed));
  }

  static Word Pull(const Word* slots, std::span<const NodeIndex> neighbors) {
    Word result = 0;
    for (const NodeIndex neighbor : neighbors) {
      result = Reduction::Combine(result, slots[neighbor]);
      KeepScalar(result);  // Rows are too short to gain from vectors.
    }
    return result;
  }

  [[gnu::noinline]] static Word PullInParallel(
      const Word* slots, std::span<const NodeIndex> neighbors, size_t grain) {
    Word result = 0;
    ParallelFor(neighbors.size(), grain / 2, [&](size_t begin, size_t end) {
      Merge(Pull(slots, neighbors.subspan(begin, end - begin)), result);
    });
    return result;
  }

  const StepView& view_;
  Word& slot_;
  std::span<const NodeIndex> unread_;
  Word inbox_ = 0;
};

}  // namespace lockstep::internal
