#pragma once

#include <atomic>
#include <cstring>
#include <utility>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/runtime/channel.h>

namespace lockstep::internal {

// Broadcasts of which a receiver reads only a reduction. A silent node's slot
// holds the reduction's identity, so pulling needs no test per neighbour.
template <class Message, class Reduction>
class ReducedChannel {
  using Word = typename Reduction::Word;

 public:
  template <bool kShared>
  static void PushTo(const StepView& view, NodeIndex sender,
                     std::span<const NodeIndex> receivers, Lane& lane) {
    const Word word = reinterpret_cast<const Word*>(view.slots_before)[sender];
    for (const NodeIndex receiver : receivers) {
      if (!TestBit(view.listening, receiver)) continue;
      Word& inbox = reinterpret_cast<Word*>(view.slots)[receiver];
      if constexpr (kShared) {
        Merge(word, inbox);
      } else {
        inbox = Reduction::Combine(inbox, word);
      }
      MarkMail<kShared>(view, receiver, lane);
    }
  }

  static void Accept(const StepView& view, NodeIndex node, Port /*port*/,
                     const std::byte* stored, Lane& lane) {
    Word& inbox = reinterpret_cast<Word*>(view.slots)[node];
    inbox = Reduction::Combine(inbox, Reduction::Encode(FromSlot(stored)));
    MarkMail<false>(view, node, lane);
  }

  static constexpr Delivery kDelivery = {
      .push = Pusher<ReducedChannel>::Push,
      .push_part = Pusher<ReducedChannel>::PushPart,
      .accept = Accept,
      .slot_size = sizeof(Word),
      .letters = false,
      .push_cost = 5,
      .flags = false};

  ReducedChannel(const StepView& view, Arrival arrival, Lane& /*lane*/)
      : slot_(reinterpret_cast<Word*>(view.slots)[arrival.node]) {
    if (view.pull) {
      const auto* slots = reinterpret_cast<const Word*>(view.slots_before);
      const auto neighbors = view.neighbors(arrival.node);
      inbox_ = neighbors.size() < view.hub_degree
                   ? Pull(slots, neighbors)
                   : PullInParallel(slots, neighbors, view.hub_degree);
    } else if (arrival.marked) {
      inbox_ = std::exchange(slot_, 0);
    }
  }

  bool has_mail() const { return inbox_ != 0; }
  Message inbox() const { return Reduction::Decode(inbox_); }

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

  Word& slot_;
  Word inbox_ = 0;
};

}  // namespace lockstep::internal
