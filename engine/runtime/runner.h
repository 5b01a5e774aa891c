// The inner loops, into which a program is inlined.
#pragma once

#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

#include <lockstep/engine/runtime/carrier.h>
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

  // Between a message as the arena stores it and its bits, for a Carrier.
  Payload Pack(const std::byte* stored, BitWriter& writer) const {
    return format_.Pack(Channel::FromSlot(stored), writer);
  }
  void Unpack(Payload payload, std::byte* stored) const {
    Channel::ToSlot(format_.Unpack(payload), stored);
  }

  // Runs one step for the nodes in `blocks` that have a reason to.
  [[gnu::flatten]] void operator()(const StepView& shared_view,
                                   std::span<const Block> blocks,
                                   Lane& lane) const {
    const StepView view = shared_view;
    ProgramRunner self = *this;
    self.format_.Apply(*view.rules);
    for (size_t i = 0; i < blocks.size(); ++i) {
      if (view.scattered) {
        if (i + 2 * kLookAhead < blocks.size())
          self.Prefetch(view, blocks[i + 2 * kLookAhead], false);
        if (i + kLookAhead < blocks.size())
          self.Prefetch(view, blocks[i + kLookAhead], true);
      }
      self.RunBlock(view, blocks[i], lane);
    }
  }

 private:
  static constexpr size_t kLookAhead = 3;  // Blocks.

  void Prefetch(const StepView& view, Block block, bool rows) const {
    for (uint64_t rest =
             view.listening[block] & (view.due[block] | view.mail[block]);
         rest != 0; rest &= rest - 1) {
      const NodeIndex node = 64 * block + LowestBit(rest);
      rows ? PrefetchLine(view.targets + view.offsets[node])
           : PrefetchLine(view.offsets + node);
      if (Channel::kDelivery.letters) {
        rows ? PrefetchLine(view.heads[node]) : PrefetchLine(view.heads + node);
      }
      const auto prefetch = [&](const auto& local) {
        if constexpr (requires { local.Prefetch(node, rows); })
          local.Prefetch(node, rows);
      };
      std::apply([&](const Views&... local) { (prefetch(local), ...); },
                 views_);
    }
  }

  void RunBlock(const StepView& view, Block block, Lane& lane) const {
    const uint64_t due = std::exchange(view.due[block], 0);
    const uint64_t mail = std::exchange(view.mail[block], 0);
    const uint64_t listening = view.listening[block];
    BlockEffects effects;
    for (uint64_t rest = view.pull ? listening : listening & (due | mail);
         rest != 0; rest &= rest - 1) {
      const uint32_t position = LowestBit(rest);
      const NodeIndex index = 64 * block + position;
      Channel channel(view, {index, (mail >> position & 1) != 0}, lane);
      if (!channel.has_mail() && (due >> position & 1) == 0) continue;
      Node<Program> node(view, index, lane, channel, format_, effects);
      std::apply(
          [&](const Views&... local) {
            program_.Step(node, local.At(index)...);
          },
          views_);
      node.Finish();
    }

    if (effects.broadcasting != 0) {
      view.broadcasting[block] = effects.broadcasting;
      lane.AddBroadcastingBlock(block);
      lane.senders += CountBits(effects.broadcasting);
      lane.broadcast_messages += effects.broadcast_messages;
    }
    lane.senders += effects.writers;
    if (effects.halted != 0) {
      view.listening[block] = listening & ~effects.halted;
      lane.halted += CountBits(effects.halted);
    }
    if (effects.alarm_nodes != 0) {
      lane.AddAlarm({effects.alarm_step, block, effects.alarm_nodes});
    }
  }

  Program program_;
  FormatFor<Program> format_;
  std::tuple<Views...> views_;
};

// Calls body(node, locals...) for the nodes in `blocks` that are due.
template <class Body, class... Views>
[[gnu::flatten]] void RunLocal(const StepView view,
                               std::span<const Block> blocks, Lane& lane,
                               const Body& body, Views... views) {
  for (const Block block : blocks) {
    for (uint64_t rest = std::exchange(view.due[block], 0); rest != 0;
         rest &= rest - 1) {
      const NodeIndex index = 64 * block + LowestBit(rest);
      LocalNode node(view, index, lane);
      body(node, views.At(index)...);
    }
  }
}

}  // namespace lockstep::internal
