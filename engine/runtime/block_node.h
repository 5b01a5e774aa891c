// The node API for a block of 64 nodes at once.
//
// A program whose messages are beeps or a reduction may declare
// `static constexpr bool kRunsInBlocks = true`, and so may the body of a
// Network::Local. Its one Step is then compiled twice: for a single Node, and
// for a BlockNode, whose functions take and return a value for each node of the
// block (model/each.h). The engine uses whichever is faster for the block at
// hand. Outputs, random draws and counts are the same either way.
//
//   struct SpreadSmallest {
//     using Message = NodeId;
//     using Reduction = Minimum<NodeId>;
//     static constexpr bool kRunsInBlocks = true;
//     auto widths(const Knowledge& k) const { return Widths(k.id_bits); }
//     void Step(auto& node, auto&& smallest) const {
//       const auto offer = node.step() == 0 ? node.id() : node.inbox();
//       node.Where(offer < smallest, [&] {
//         node.SetOutput(smallest, offer);
//         node.Broadcast(offer);
//       });
//     }
//   };
//
// An `if` may test only what all nodes share, such as the step and the
// parameters; anything else does not compile, and takes Where or Select. The
// locals are PerNode<uint32_t>, PerNode<uint64_t> and NodeSet. Such a program
// cannot sleep.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include <lockstep/engine/executor/block_channel.h>
#include <lockstep/engine/model/each.h>
#include <lockstep/engine/runtime/node.h>

namespace lockstep {

namespace internal {
struct BlockLocals;
}  // namespace internal

// A RandomStream for each node. Only those that are running draw.
class BlockRandom {
 public:
  BlockRandom(const Each<uint64_t>& states, const uint64_t& running)
      : states_(states), running_(running) {}

  Each<uint64_t> Bits(uint32_t width) { return Draw(running_, width); }

  Each<bool> Chance(double probability) {
    const double bound = probability > 0 ? std::min(probability, 1.0) : 0;
    return Bits(53) < static_cast<uint64_t>(std::ceil(bound * 0x1p53));
  }

  template <internal::AnyNumber Count>
  Each<bool> AllHeads(const Count& coins) {
    auto left = internal::AsEach<uint64_t>(coins) + 0;
    uint64_t* values = internal::Inside::Values(left);
    uint64_t heads = running_;
    while (const uint64_t many = heads & internal::BitsOf(left > 64)) {
      heads &= ~(many & internal::BitsOf(Draw(many, 64) != 0));
      internal::Blend<uint64_t>(many, left - 64, values, values);
    }
    return internal::Truths(heads) && (Draw(heads, 64) >> (64 - left)) == 0;
  }

 private:
  Each<uint64_t> Draw(uint64_t nodes, uint32_t width) {
    auto out = internal::Inside::Make<Each<uint64_t>>();
    internal::Kernels().draw(
        nodes, RandomStream::kStride, static_cast<int>(64 - width),
        internal::Inside::Values(states_), internal::Inside::Values(out));
    return out;
  }

  Each<uint64_t> states_;
  const uint64_t& running_;
};

// What LocalNode is to a single node; node.h describes the functions.
class LocalBlockNode {
 public:
  // `block` must have all its 64 nodes. `running` says which of them run.
  LocalBlockNode(const internal::StepView& view, internal::Block block,
                 uint64_t running, internal::Workspace& workspace,
                 internal::BlockEffects& effects)
      : view_(view),
        workspace_(workspace),
        effects_(effects),
        first_(64 * block),
        running_(running) {}
  LocalBlockNode(const LocalBlockNode&) = delete;
  LocalBlockNode& operator=(const LocalBlockNode&) = delete;

  Each<NodeId> id() const {
    if (view_.ids == nullptr) return internal::CountFrom<NodeId>(first_, 1);
    return blockwise::Elements(view_.ids + first_, running_) + 0;
  }
  Each<uint32_t> degree() const {
    const ArcIndex* offsets = view_.offsets + first_;
    return internal::AsEach<uint32_t>(
        blockwise::Elements(offsets + 1, running_) -
        blockwise::Elements(offsets, running_));
  }
  const Knowledge& knowledge() const { return *view_.knowledge; }
  BlockRandom& random() {
    effects_.drew |= running_;
    if (!random_) {
      random_.emplace(
          view_.ids != nullptr
              ? id() * kGoldenRatio + view_.random_key
              : internal::CountFrom(view_.random_key + first_ * kGoldenRatio,
                                    kGoldenRatio),
          running_);
    }
    return *random_;
  }

  // `body` is called even if the condition holds at no node, so that nothing
  // tells one node about the others.
  template <class Body>
  void Where(Each<bool> condition, const Body& body) {
    const uint64_t before = running_;
    running_ &= internal::BitsOf(condition);
    body();
    running_ = before;
  }

  template <class Local, class Value>
  void SetOutput(Local&& local, const Value& value) {
    effects_.output |= running_ & internal::BitsOf(local != value);
    local = value;
  }
  void ConfirmOutput() { effects_.output |= running_; }
  void NoteDecided() { workspace_.NoteDecided(first_ / 64, running_); }

  void Require(Each<bool> holds, std::string_view otherwise) {
    if (const uint64_t failing = running_ & ~internal::BitsOf(holds))
        [[unlikely]] {
      workspace_.violation.Report(first_ + LowestBit(failing), otherwise);
    }
  }

 private:
  template <class Program>
  friend class BlockNode;
  friend struct internal::BlockLocals;

  const internal::StepView& view_;
  internal::Workspace& workspace_;
  internal::BlockEffects& effects_;
  NodeIndex first_;
  uint64_t running_;
  std::optional<BlockRandom> random_;
};

// What Node is to a single node.
template <class Program>
class BlockNode : public LocalBlockNode {
  using Channel = internal::BlockChannelFor<Program>;
  using Format = internal::FormatFor<Program>;

 public:
  uint64_t step() const { return view_.step; }

  Each<bool> has_mail() const { return internal::Truths(channel_.mail()); }
  // For Extremes, a struct of `low` and `high`.
  auto inbox() const { return channel_.inbox(); }
  template <internal::AnyNumber Own>
  Each<bool> InboxImproves(const Own& own) const {
    return channel_.Improves(own);
  }

  template <class Draft = typename Channel::Draft>
  void Broadcast(const Draft& draft) {
    if (running_ == 0) return;
    const auto [arcs, senders] = SumDegrees();
    if (senders == 0) return;
    const uint64_t refused =
        channel_.Store(senders, draft, format_, workspace_.violation);
    if (const uint64_t again = senders & ~refused & effects_.broadcasting)
        [[unlikely]] {
      const NodeIndex node = first_ + LowestBit(again);
      workspace_.violation.ReportRepeat(
          node, static_cast<Port>(view_.neighbors(node).size() - 1));
    }
    effects_.broadcasting |= senders;
    effects_.broadcast_messages += arcs;
  }

  template <internal::AnyNumber Step>
  void WakeAt(const Step& step) {
    if constexpr (internal::BlockNumber<Step>) {
      for (uint64_t rest = running_; rest != 0;) {
        const auto next = internal::Inside::Values(step)[LowestBit(rest)];
        const uint64_t nodes = rest & internal::BitsOf(step == next);
        effects_.AddAlarm(next, first_ / 64, nodes, workspace_);
        rest &= ~nodes;
      }
    } else if (running_ != 0) {
      effects_.AddAlarm(step, first_ / 64, running_, workspace_);
    }
  }

  void Halt() { effects_.halted |= running_; }

 private:
  template <class, class...>
  friend class internal::ProgramRunner;

  BlockNode(const internal::StepView& view, internal::Block block,
            uint64_t running, internal::Workspace& workspace, Channel& channel,
            const Format& format, internal::BlockEffects& effects)
      : LocalBlockNode(view, block, running, workspace, effects),
        channel_(channel),
        format_(format) {}

  internal::DegreeSum SumDegrees() const {
    const ArcIndex* offsets = view_.offsets + first_;
    if (view_.diagonals != nullptr) {
      const auto arcs = view_.diagonals->arcs(first_ / 64);
      return internal::Kernels().sum_arcs(running_, arcs.data(), arcs.size());
    }
    if (CountBits(running_) > internal::kThinBlock) {
      return internal::Kernels().sum_degrees(running_, offsets);
    }
    internal::DegreeSum sum;
    for (uint64_t rest = running_; rest != 0; rest &= rest - 1) {
      const ArcIndex* row = offsets + LowestBit(rest);
      sum.arcs += row[1] - row[0];
      sum.connected |= row[1] != row[0] ? rest & -rest : 0;
    }
    return sum;
  }

  void Finish() {
    effects_.senders = CountBits(effects_.broadcasting);
    effects_.halts = CountBits(effects_.halted);
  }

  Channel& channel_;
  const Format& format_;
};

namespace internal {

template <class Program>
concept RunsInBlocks = requires {
  requires Program::kRunsInBlocks;
};

// Hands a block its part of each local.
struct BlockLocals {
  template <class... Views>
  static void Call(const auto& step, LocalBlockNode& node,
                   const Views&... views) {
    [&](auto&&... locals) { step(locals...); }(Of(views, node)...);
  }

 private:
  template <class T>
  static blockwise::Elements<T> Of(ElementView<T> view, LocalBlockNode& node) {
    return {view.items + node.first_, node.running_};
  }
  static blockwise::Flags Of(FlagView view, LocalBlockNode& node) {
    return {view.words[node.first_ / 64], node.running_};
  }
  static Each<bool> Of(BoolView view, LocalBlockNode& node) {
    return Truths(view.words[node.first_ / 64]);
  }
};

// Whether to run `nodes` of a block together. An operation on flags takes one
// instruction, but one on numbers takes as long as a few single nodes do.
template <bool kHasNumbers>
bool RunsTogether(const StepView& view, Block block, uint64_t nodes) {
  return block < view.whole_blocks &&
         (!kHasNumbers ||
          CountBits(nodes) >= (view.diagonals != nullptr ? kNodesForDiagonalStep
                                                         : kNodesForBlockStep));
}

template <class... Views>
inline constexpr bool kOnlyFlags = ((std::is_same_v<Views, FlagView> ||
                                     std::is_same_v<Views, BoolView>)&&...);

}  // namespace internal
}  // namespace lockstep
