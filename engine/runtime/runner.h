// The inner loops, into which a program is inlined.
#pragma once

#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

#include <lockstep/engine/executor/batch.h>
#include <lockstep/engine/model/carrier.h>
#include <lockstep/engine/runtime/block_node.h>
#include <lockstep/engine/runtime/node.h>

namespace lockstep::internal {

template <class Program, class... Views>
class ProgramRunner {
  static_assert(std::is_trivially_copyable_v<Program>,
                "a program holds only parameters; pass state to Network::Run");
  using Channel = ChannelFor<Program>;

 public:
  ProgramRunner(const Program& program, const Knowledge& knowledge,
                Views... views)
      : program_(program),
        format_(FormatOf(program, knowledge)),
        views_(views...) {}

  MessageSize size() const {
    return {format_.max_bits(), FormatFor<Program>::kFixedSize};
  }

  FieldLayout layout() const { return format_.layout(); }

  // Between a message as the arena stores it and its bits, for a Carrier.
  Payload Pack(const std::byte* stored, BitWriter& writer) const {
    return format_.Pack(Channel::FromSlot(stored), writer);
  }
  void Unpack(Payload payload, std::byte* stored) const {
    Channel::ToSlot(format_.Unpack(payload), stored);
  }

  // Runs one step for the nodes in `blocks` that have a reason to.
  void operator()(const StepView& view, std::span<const Block> blocks,
                  Workspace& workspace) const {
    // A light program's step is so short that the tests of which kind it is
    // would show, so each kind gets a loop of its own.
    if constexpr (Channel::kDelivery.letters()) {
      if constexpr (FormatFor<Program>::kFixedSize) {
        if (view.in_place)
          return RunBlocks<Loop::kInPlace>(view, blocks, workspace);
      }
      RunBlocks<Loop::kMail>(view, blocks, workspace);
    } else if (view.step == 0) {
      RunBlocks<Loop::kFirst>(view, blocks, workspace);
    } else if (view.mode == Mode::kPush) {
      RunBlocks<Loop::kPushed>(view, blocks, workspace);
    } else if (view.closed) {
      RunBlocks<Loop::kPulledLast>(view, blocks, workspace);
    } else {
      RunBlocks<Loop::kPulled>(view, blocks, workspace);
    }
  }

 private:
  enum class Loop { kMail, kInPlace, kFirst, kPushed, kPulled, kPulledLast };
  static constexpr bool PullsRows(Loop loop) {
    return loop == Loop::kPulled || loop == Loop::kPulledLast;
  }

  template <Loop kLoop>
  [[gnu::flatten, gnu::noinline]] void RunBlocks(const StepView& shared_view,
                                                 std::span<const Block> blocks,
                                                 Workspace& workspace) const {
    StepView view = shared_view;
    // These change nothing, but tell the compiler.
    view.in_place = kLoop == Loop::kInPlace;
    if constexpr (!Channel::kDelivery.letters()) {
      if constexpr (PullsRows(kLoop)) {
        if (Channel::kDelivery.flags()) view.mode = Mode::kPull;
        if (view.mode == Mode::kPush) __builtin_unreachable();
        view.closed = kLoop == Loop::kPulledLast;
      } else {
        view.mode = Mode::kPush;
      }
      if ((view.step == 0) != (kLoop == Loop::kFirst)) __builtin_unreachable();
    }
    // Such a program reads nothing of single nodes, unless it pushes early.
    if (RunsInBlocks<Program> && Channel::kDelivery.flags() &&
        kOnlyFlags<Views...> && view.diagonals != nullptr && !view.push_early) {
      view.scattered = false;
    }
    ProgramRunner self = *this;
    self.format_.Apply(*view.rules);
    while (!blocks.empty()) {
      const bool gathers = Channel::kDelivery.letters() && view.gathers();
      const auto now =
          view.scattered || (view.pulls() && view.prefetch == Prefetch::kRows)
              ? PrefetchBatch(shared_view, blocks)
              : blocks.first(gathers ? 1 : blocks.size());
      blocks = blocks.subspan(now.size());
      if constexpr (Channel::kDelivery.letters()) {
        if (gathers)
          view.letters = Channel::Gather(shared_view, now,
                                         workspace.bounds.data(), workspace);
      }
      for (const Block block : now)
        self.template RunBlock<kLoop>(view, block, workspace);
    }
  }

  // Returns the first few of `blocks`, and asks for what their nodes will read.
  [[gnu::noinline, gnu::flatten]] std::span<const Block> PrefetchBatch(
      const StepView& view, std::span<const Block> blocks) const {
    const Batch batch(blocks, [&](Block block) {
      return view.listening[block] &
             (view.pulls() ? ~uint64_t{0} : view.due[block] | view.mail[block]);
    });
    if (view.scattered) PrefetchState(view, batch, false);
    if (Channel::kDelivery.letters() || view.mode != Mode::kMark) {
      batch.PrefetchRows(view);
    }
    if (view.scattered) PrefetchState(view, batch, true);
    if constexpr (Channel::kDelivery.letters()) {
      Channel::PrefetchMail(view, batch);
    } else if (view.pulls() && !Channel::kDelivery.flags()) {
      batch.PrefetchSlots(view, Channel::kDelivery.slot_size);
    }
    return batch.blocks();
  }

  void PrefetchState(const StepView& view, const Batch& batch,
                     bool rows) const {
    for (const NodeIndex node : batch.nodes()) {
      if (!rows) PrefetchLine(view.offsets + node);

      const auto prefetch = [&](const auto& local) {
        if constexpr (requires { local.Prefetch(node, rows); })
          local.Prefetch(node, rows);
      };
      std::apply([&](const Views&... local) { (prefetch(local), ...); },
                 views_);
    }
  }

  // Runs those of `nodes` that are due or have mail, all at once.
  void StepTogether(const StepView& view, Block block, uint64_t nodes,
                    uint64_t due, uint64_t marked, Workspace& workspace,
                    BlockEffects& effects) const {
    BlockChannelFor<Program> channel(view, block, nodes, marked, workspace);
    const uint64_t running = nodes & (due | channel.mail());
    if (running == 0) return;
    BlockNode<Program> node(view, block, running, workspace, channel, format_,
                            effects);
    std::apply(
        [&](const Views&... views) {
          BlockLocals::Call(
              [&](auto&... locals) { program_.Step(node, locals...); }, node,
              views...);
        },
        views_);
    node.Finish();
  }

  template <Loop kLoop>
  void RunBlock(const StepView& view, Block block, Workspace& workspace) const {
    const uint64_t due = std::exchange(view.due[block], 0);
    uint64_t mail = kLoop == Loop::kMail || kLoop == Loop::kPushed ||
                            (PullsRows(kLoop) && view.mode == Mode::kMark)
                        ? std::exchange(view.mail[block], 0)
                        : 0;
    BlockInboxes inboxes;
    if constexpr (kLoop == Loop::kMail) {
      inboxes = std::exchange(view.inboxes[block], {});
      mail = inboxes.nodes;
    }
    // Whether only a node's own channel can tell that it has mail.
    const bool asks = view.pulls() && kLoop != Loop::kMail;
    const uint64_t listening = view.listening[block];
    uint64_t rest = asks ? listening : listening & (due | mail);
    BlockEffects effects;
    if constexpr (RunsInBlocks<Program>) {
      constexpr bool kHasNumbers =
          !Channel::kDelivery.flags() || !kOnlyFlags<Views...>;
      // In a last step, a single node need not read its row to the end.
      const bool stops_early = kLoop == Loop::kPulledLast &&
                               !Channel::kDelivery.flags() && view.pulls();
      if (!stops_early && RunsTogether<kHasNumbers>(view, block, rest)) {
        StepTogether(view, block, std::exchange(rest, 0), due, mail, workspace,
                     effects);
      }
    }
    for (; rest != 0; rest &= rest - 1) {
      const Spot index(block, LowestBit(rest));
      Arrival arrival = {index, (mail & index.bit()) != 0};
      if constexpr (kLoop == Loop::kMail) {
        arrival.letters = inboxes.Next(arrival.marked, view.letters);
      }
      Channel channel(view, arrival, workspace);
      if (asks && !channel.has_mail() && (due & index.bit()) == 0) continue;
      Node<Program> node(view, index, workspace, channel, format_, effects);
      std::apply(
          [&](const Views&... local) {
            program_.Step(node, local.At(index)...);
          },
          views_);
      node.Finish();
    }

    if (effects.broadcasting != 0) {
      view.broadcasting[block] = effects.broadcasting;
      workspace.broadcasting_blocks.Add(block);

      workspace.broadcast_messages += effects.broadcast_messages;
      if ((Channel::kDelivery.letters() ||
           (kLoop == Loop::kPushed && Channel::kDelivery.flags())) &&
          view.push_early) {
        FlagDelivery::PushEarly(view, block, effects.broadcasting, workspace);
      }
    }
    workspace.senders += effects.senders;
    workspace.port_messages += effects.letters;
    workspace.Note(block, effects.output, effects.drew, effects.halted);
    if (effects.halted != 0) {
      view.listening[block] = listening & ~effects.halted;
      workspace.halted += effects.halts;
    }
    if (effects.alarm_nodes != 0) {
      workspace.AddAlarm(effects.alarm_step, block, effects.alarm_nodes);
    }
  }

  Program program_;
  FormatFor<Program> format_;
  std::tuple<Views...> views_;
};

// Calls body(node, locals...) for the nodes in `blocks` that are due.
template <class Body, class... Views>
[[gnu::flatten]] void RunLocal(const StepView view,
                               std::span<const Block> blocks,
                               Workspace& workspace, const Body& body,
                               Views... views) {
  for (const Block block : blocks) {
    BlockEffects effects;
    uint64_t rest = std::exchange(view.due[block], 0);
    if constexpr (RunsInBlocks<Body>) {
      if (RunsTogether<!kOnlyFlags<Views...>>(view, block, rest)) {
        LocalBlockNode node(view, block, std::exchange(rest, 0), workspace,
                            effects);
        BlockLocals::Call([&](auto&... locals) { body(node, locals...); }, node,
                          views...);
      }
    }
    for (; rest != 0; rest &= rest - 1) {
      const Spot index(block, LowestBit(rest));
      LocalNode node(view, index, workspace);
      body(node, views.At(index)...);
      AddToEffects(node, effects);
    }
    workspace.Note(block, effects.output, effects.drew, 0);
  }
}

}  // namespace lockstep::internal
