// The run stage: which nodes go to which thread, and where their per-port sends
// are kept.
#include <algorithm>
#include <cstring>

#include <lockstep/engine/executor/executor.h>

namespace lockstep::internal {

void Executor::RunBlocks(std::span<const Block> blocks, uint64_t work,
                         BlockRunner run) {
  Spread(blocks.size(), work,
         [&](size_t begin, size_t end, bool, Workspace& workspace) {
           run(view_, blocks.subspan(begin, end - begin), workspace);
           workspace.letters.EndBundle();
         });
}

void Executor::RunStage(const StepPlan& plan, bool heavy, size_t message_size,
                        BlockRunner run) {
  const auto blocks = agenda_.work();
  const uint64_t density = Pulls(plan.mode) ? 64 : agenda_.NodesPerBlock();
  view_.scattered = heavy
                        ? density <= kThinHeavyBlock
                        : density <= kThinBlock && blocks.size() > kCachedNodes;
  view_.push_early = plan.early_if_thin && density <= kThinBlock;
  view_.in_place = plan.reads_in_place && view_.closed;
  const uint64_t work =
      plan.run_work +
      (view_.scattered && heavy ? blocks.size() * kMissCost : 0);
  if (plan.outbox == Outbox::kLetters ||
      blocks.size() <= agenda_.blocks() / kBlocksPerSlotBlock) {
    RunBlocks(blocks, work, run);
  } else {
    RunWatchingLetters(plan, work, message_size, run);
  }
  agenda_.ClearWork();
}

// Runs ever larger parts of the work list, and changes to port slots as soon as
// the letters so far suggest that the step will be dense.
void Executor::RunWatchingLetters(const StepPlan& plan, uint64_t work,
                                  size_t message_size, BlockRunner run) {
  const auto blocks = agenda_.work();
  const uint64_t dense = graph_.arcs() / tuning_.arcs_per_letter;
  uint64_t expected = plan.outbox == Outbox::kPortSlots ? dense + 1 : 0;
  for (size_t done = 0; done < blocks.size();) {
    if (expected > dense) {
      SwitchToPortSlots(message_size);
      view_.in_place = plan.reads_in_place;
    }
    const size_t end =
        expected > dense
            ? blocks.size()
            : std::min(blocks.size(), 4 * done + blocks.size() / 32 + 1);
    RunBlocks(blocks.subspan(done, end - done), work, run);
    done = end;
    expected = 0;
    for (const Workspace& workspace : used_workspaces()) {
      expected += workspace.letters.size(message_size);
    }
    expected = expected * blocks.size() / done;
    // The run is about to fail, and two letters may want the same slot.
    for (const Workspace& workspace : used_workspaces()) {
      if (workspace.violation.node() != kNoNode) expected = 0;
    }
  }
}

void Executor::SwitchToPortSlots(size_t message_size) {
  view_.ports = port_slots_.Open(graph_, view_.side, message_size);
  view_.reverse_arcs = port_slots_.reverse_arcs();
  for (Workspace& owner : used_workspaces()) {
    LetterLog& log = owner.letters;
    const size_t count = log.size(message_size);
    Spread(count, count, [&](size_t begin, size_t end, bool, Workspace&) {
      for (size_t i = begin; i < end; ++i) {
        const Letter& letter = log.At(i, message_size);
        const auto row = graph_.neighbors(letter.sender);
        const ArcIndex arc =
            view_.offsets[letter.sender] +
            (std::ranges::lower_bound(row, letter.receiver) - row.begin());
        std::byte* slot = view_.ports.slots + arc * (message_size + 1);
        std::memcpy(slot, letter.message(), message_size);
        slot[message_size] = view_.ports.stamp;
      }
    });
    log.Clear();
  }
}

}  // namespace lockstep::internal
