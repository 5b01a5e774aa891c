// The inboxes and broadcasts of a whole block, for programs that run in blocks.
// They use the same arena as the channels for single nodes, so the blocks of
// one step may be run either way.
#pragma once

#include <array>
#include <type_traits>

#include <lockstep/engine/executor/format.h>
#include <lockstep/engine/model/each.h>

namespace lockstep::internal {

class BlockBeeps {
 public:
  using Draft = Beep;

  // `marked` are the nodes to which mail was pushed.
  BlockBeeps(const StepView& view, Block block, uint64_t listening,
             uint64_t marked, Workspace& /*workspace*/)
      : view_(view), block_(block), mail_(marked & listening) {
    if (!view.pulls()) return;
    for (uint64_t rest = listening; rest != 0; rest &= rest - 1) {
      const uint32_t position = LowestBit(rest);
      mail_ |= uint64_t{Hears(view.neighbors(64 * block + position))}
               << position;
    }
  }

  uint64_t mail() const { return mail_; }

  // Returns the senders that break a rule, and reports the first.
  uint64_t Store(uint64_t senders, Beep beep, const auto& format,
                 Violation& violation) const {
    if (format.Allows(beep)) [[likely]] {
      return 0;
    }
    format.Report(64 * block_ + LowestBit(senders), beep, *view_.rules,
                  violation);
    return senders;
  }

 private:
  // To test after each neighbour would cost more in mispredictions than it
  // saves.
  bool Hears(std::span<const NodeIndex> row) const {
    const uint64_t* beeping = view_.broadcasting_before;
    uint64_t heard = 0;
    for (; row.size() >= kWordsPerTest; row = row.subspan(kWordsPerTest)) {
      for (const NodeIndex neighbor : row.first<kWordsPerTest>()) {
        heard |= beeping[neighbor / 64] >> (neighbor % 64);
      }
      if ((row.size() == kWordsPerTest) | (heard & 1)) return (heard & 1) != 0;
    }
    for (const NodeIndex neighbor : row) {
      heard |= beeping[neighbor / 64] >> (neighbor % 64);
      KeepScalar(heard);
    }
    return (heard & 1) != 0;
  }

  const StepView& view_;
  Block block_;
  uint64_t mail_;
};

// How a block handles messages that are single numbers. Misfits are those that
// are too wide for their field.
template <class T>
struct BlockNumberMessage {
  using Draft = Each<T>;
  static decltype(auto) AsDraft(const auto& draft) { return AsEach<T>(draft); }
  static uint64_t Misfits(const auto& draft, const auto& format) {
    return BitsOf(
        Relate(Relation::kOverlaps, draft, static_cast<T>(format.excess(0))));
  }
};

// A reduction as a block computes it. One of a program's own must have numbers
// for messages and words, and functions that take `auto`.
template <class Reduction>
struct BlockReduction : Reduction,
                        BlockNumberMessage<typename Reduction::Word> {};

template <class T>
struct BlockReduction<Minimum<T>> : BlockNumberMessage<T> {
  static Each<T> Encode(const auto& message) { return ~message; }
  static Each<T> Decode(const Each<T>& words) { return ~words; }
  static Each<T> Combine(const Each<T>& a, const Each<T>& b) {
    return Max(a, b);
  }
};

template <class T>
struct BlockReduction<BitwiseOr<T>> : BlockNumberMessage<T> {
  static Each<T> Encode(const auto& message) { return message | T{0}; }
  static Each<T> Decode(const Each<T>& words) { return words; }
  static Each<T> Combine(const Each<T>& a, const Each<T>& b) { return a | b; }
};

template <>
struct BlockReduction<Extremes> {
  struct Draft {
    Each<NodeId> low;
    Each<NodeId> high;
  };
  static const Draft& AsDraft(const Draft& draft) { return draft; }
  static uint64_t Misfits(const Draft& ids, const auto& format) {
    return BitsOf(Relate(Relation::kOverlaps, ids.low,
                         static_cast<NodeId>(format.excess(0))) ||
                  Relate(Relation::kOverlaps, ids.high,
                         static_cast<NodeId>(format.excess(1))));
  }
  static Each<uint64_t> Encode(const Draft& ids) {
    return AsEach<uint64_t>(~ids.low) << 32 | ids.high;
  }
  static Draft Decode(const Each<uint64_t>& words) {
    return {~AsEach<NodeId>(words >> 32), AsEach<NodeId>(words)};
  }
};

template <class Message, class Reduction>
class BlockWords {
  using Word = typename Reduction::Word;
  using Blockwise = BlockReduction<Reduction>;

 public:
  using Draft = typename Blockwise::Draft;

  BlockWords(const StepView& view, Block block, uint64_t listening,
             uint64_t marked, Workspace& workspace)
      : view_(view), first_(64 * block), mail_(marked & listening) {
    Word* words = Inside::Values(words_);
    const NumberKernels<Word>& kernels = Kernels().of<Word>();
    if (view.mode == Mode::kMark) {
      kernels.count_from(0, 0, words);
      PullAlongDiagonals(block);
    } else if (view.mode != Mode::kPush) {
      if (listening != ~uint64_t{0}) kernels.count_from(0, 0, words);
      for (uint64_t rest = listening; rest != 0; rest &= rest - 1) {
        const uint32_t position = LowestBit(rest);
        words[position] = ReducedChannel<Message, Reduction>(
                              view, {first_ + position}, workspace)
                              .word();
      }
      mail_ = BitsOf(words_ != Word{0});
    } else if (mail_ != 0) {
      Word* pushed = reinterpret_cast<Word*>(view.pushed_inboxes()) + first_;
      kernels.with_one.select(0, 0, pushed, words);
      kernels.count_from(0, 0, pushed);
    } else {
      kernels.count_from(0, 0, words);
    }
  }

  uint64_t mail() const { return mail_; }
  Draft inbox() const { return Blockwise::Decode(words_); }
  Each<bool> Improves(const auto& own) const {
    const Each<Word> word = Blockwise::Encode(Blockwise::AsDraft(own));
    return Blockwise::Combine(words_, word) != word;
  }

  // Returns the senders that break a rule, and reports the first.
  uint64_t Store(uint64_t senders, const auto& given, const auto& format,
                 Violation& violation) const {
    const auto& draft = Blockwise::AsDraft(given);
    const Each<Word> words = Blockwise::Encode(draft);
    Word* slots = reinterpret_cast<Word*>(view_.slots) + first_;
    Blend<Word>(senders, words, slots, slots);
    const uint64_t refused =
        format.refuses() ? senders
                         : senders & (Blockwise::Misfits(draft, format) |
                                      BitsOf(words == Word{0}));
    if (refused != 0) [[unlikely]] {
      const uint32_t position = LowestBit(refused);
      format.Report(first_ + position, Reduction::Decode(slots[position]),
                    *view_.rules, violation);
    }
    return refused;
  }

 private:
  void PullAlongDiagonals(Block block) {
    const Diagonals& diagonals = *view_.diagonals;
    const Word* slots =
        reinterpret_cast<const Word*>(view_.slots_before) + first_;
    Word* words = Inside::Values(words_);
    for (size_t i = 0; i < diagonals.count(); ++i) {
      if ((mail_ & diagonals.Hearing(view_.broadcasting_before, block, i)) ==
          0) {
        continue;
      }
      const Word* sent = slots + diagonals.distance(i);
      const uint64_t arcs = diagonals.arcs(block)[i];
      if (arcs == ~uint64_t{0}) {
        Fold(sent, words);
      } else {
        std::array<Word, 64> reaching;
        Blend<Word>(~arcs, Word{0}, sent, reaching.data());
        Fold(reaching.data(), words);
      }
    }
  }

  static void Fold(const Word* __restrict sent, Word* __restrict words) {
    constexpr auto kMax = static_cast<size_t>(Arithmetic::kMax);
    if constexpr (std::is_same_v<Reduction, Minimum<Word>>) {
      Kernels().of<Word>().with_each.combine[kMax](words, sent, words);
    } else if constexpr (std::is_same_v<Reduction, Extremes>) {
      // It takes the larger of each half of a word.
      auto* halves = reinterpret_cast<uint32_t*>(words);
      for (const size_t i : {0, 64}) {
        Kernels().narrow.with_each.combine[kMax](
            halves + i, reinterpret_cast<const uint32_t*>(sent) + i,
            halves + i);
      }
    } else {
      for (size_t i = 0; i < 64; ++i) {
        words[i] = Reduction::Combine(words[i], sent[i]);
      }
    }
  }

  const StepView& view_;
  NodeIndex first_;
  uint64_t mail_;
  Each<Word> words_ = Inside::Make<Each<Word>>();
};

template <class Program>
auto BlockChannelOf() {
  using Message = typename Program::Message;
  if constexpr (requires { typename Program::Reduction; }) {
    return std::type_identity<
        BlockWords<Message, typename Program::Reduction>>();
  } else {
    static_assert(std::is_same_v<Message, Beep>,
                  "a program runs in blocks only with Beep or a reduction");
    return std::type_identity<BlockBeeps>();
  }
}

template <class Program>
using BlockChannelFor = typename decltype(BlockChannelOf<Program>())::type;

}  // namespace lockstep::internal
