// The deliver stage on a real network: it carries out the route of a plan.
#include <algorithm>
#include <utility>

#include <lockstep/engine/executor/executor.h>
#include <lockstep/engine/executor/flag_channel.h>

namespace lockstep::internal {

void Executor::LoadReceivers(size_t message_size) {
  lazy_messages_ += facts_.sent.broadcast_messages + facts_.sent.letters;
  if (lazy_messages_ > agenda_.blocks() / kBlocksPerLazyMessage ||
      view_.ports_before.slots != nullptr) {
    return agenda_.LoadAll();
  }
  for (const Block block : arena_.broadcasters()) {
    for (uint64_t rest = view_.broadcasting_before[block]; rest != 0;
         rest &= rest - 1) {
      for (const NodeIndex receiver :
           graph_.neighbors(64 * block + LowestBit(rest))) {
        agenda_.Reach(receiver);
      }
    }
  }
  if (facts_.sent.letters == 0) return;
  for (Workspace& workspace : used_workspaces()) {
    LetterLog& log = workspace.letters;
    for (size_t i = 0, count = log.size(message_size); i < count; ++i) {
      agenda_.Reach(log.At(i, message_size).receiver);
    }
  }
}

void Executor::LookForDiagonals() {
  looked_for_diagonals_ = true;
  if (facts_.is_virtual || facts_.nodes < kLeastDiagonalNodes) return;
  diagonals_ = Diagonals::Of(graph_);
  if (!diagonals_) return;
  view_.diagonals = &*diagonals_;
  facts_.diagonals = diagonals_->count();
}

void Executor::UpdateFacts() {
  if (!looked_for_diagonals_ && facts_.kind != MessageKind::kLetter &&
      facts_.sent.broadcast_messages > facts_.arcs / kArcsPerDiagonalMessage) {
    LookForDiagonals();
  }
  facts_.pushed_early = view_.push_early;
  facts_.wrote_slots = view_.ports_before.slots != nullptr;
  facts_.closed = view_.closed;
  facts_.due_nodes = agenda_.due_nodes();
  facts_.listeners_known = agenda_.all_loaded();
  facts_.listeners = agenda_.listeners();
  // With fewer messages, a push wins whatever the degree.
  const bool matters =
      facts_.kind != MessageKind::kFlag && facts_.listeners_known &&
      !facts_.pushed_early &&
      facts_.sent.broadcast_messages * kLetterPushCost > agenda_.blocks();
  facts_.listeners_degree = matters ? ListenersDegree() : 0;
}

void Executor::Deliver(const Delivery& delivery, const StepPlan& plan) {
  const auto senders = arena_.broadcasters();
  const Delivery& pushed =
      plan.mode == Mode::kMark ? FlagChannel<Beep>::kDelivery : delivery;
  if (plan.route == Route::kLetters) {
    PushBlocks(delivery, senders, plan.route_work);
  }
  if (delivery.letters()) SortLetters(delivery.slot_size);
  switch (plan.route) {
    case Route::kEarly:
      CollectEarlyMarks();
      break;
    case Route::kDirect:
      pushed.push(view_, senders, false, workspaces_[0]);
      break;
    case Route::kBitmaps:
      PushBlocks(pushed, senders, plan.route_work);
      ListMailedBlocks(facts_.own_marks);
      break;
    case Route::kBins:
      PushToBins(pushed, plan.route_work);
      ListMailedBlocks(false);
      break;
    case Route::kDiagonals:
      MarkAlongDiagonals(plan.route_work);
      break;
    case Route::kNone:
    case Route::kLetters:
    case Route::kCarrier:
      break;
  }
  ListWork();
}

// An estimate of their mean degree. Where there are hubs, those that still
// listen may be nothing like the average.
uint64_t Executor::ListenersDegree() const {
  const uint64_t mean = graph_.arcs() / graph_.nodes();
  if (graph_.max_degree() <= kSkewedDegree * mean) return mean;
  uint64_t arcs = 0;
  uint64_t nodes = 0;
  const size_t stride = agenda_.blocks() / kDegreeSamples | 1;
  for (size_t block = 0; block < agenda_.blocks(); block += stride) {
    for (uint64_t rest = view_.listening[block]; rest != 0; rest &= rest - 1) {
      arcs +=
          graph_.degree(static_cast<NodeIndex>(64 * block + LowestBit(rest)));
      ++nodes;
    }
  }
  return nodes != 0 ? arcs / nodes : mean;
}

void Executor::ListWork() {
  for (Workspace& workspace : used_workspaces()) {
    agenda_.AddMailed(workspace.mailed_blocks.Take());
  }
  if (view_.pulls()) {
    agenda_.ListAllListeners();
  } else {
    agenda_.OrderWork();
  }
}

// Lists anew every block with mail, those with letters too.
void Executor::ListMailedBlocks(bool merge_marks) {
  for (Workspace& workspace : used_workspaces()) workspace.mailed_blocks.Take();
  const size_t blocks = agenda_.blocks();
  const auto owners =
      used_workspaces().first(merge_marks ? used_workspaces().size() : 0);
  Spread(blocks, blocks * (1 + owners.size()) / 4,
         [&](size_t begin, size_t end, bool, Workspace& workspace) {
           for (auto block = static_cast<Block>(begin); block < end; ++block) {
             uint64_t mail = view_.mail[block];
             for (Workspace& owner : owners)
               mail |= std::exchange(owner.marks[block], 0);
             view_.mail[block] = mail &= view_.listening[block];
             workspace.mailed_blocks.Add(block, mail != 0);
           }
         });
}

void Executor::MarkAlongDiagonals(uint64_t work) {
  Spread(agenda_.blocks(), work,
         [&](size_t begin, size_t end, bool, Workspace& workspace) {
           const StepView view = view_;
           const Diagonals& diagonals = *view.diagonals;
           BlockList::Appender mailed(workspace.mailed_blocks);
           for (auto block = static_cast<Block>(begin); block < end; ++block) {
             uint64_t mail = 0;
             for (size_t i = 0; i < diagonals.count(); ++i) {
               mail |= diagonals.Hearing(view.broadcasting_before, block, i);
             }
             view.mail[block] = mail &= view.listening[block];
             mailed.Add(block, mail != 0);
           }
         });
}

void Executor::CollectEarlyMarks() {
  BlockList::Appender mailed(workspaces_[0].mailed_blocks);
  const StepView view = view_;
  for (Workspace& workspace : used_workspaces()) {
    uint64_t* marks = workspace.marks.data();
    for (const Block block : workspace.marked_blocks.Take()) {
      const uint64_t mail =
          std::exchange(marks[block], 0) & view.listening[block];
      mailed.Add(block, (view.mail[block] == 0) & (mail != 0));
      view.mail[block] |= mail;
    }
  }
}

void Executor::PushToBins(const Delivery& delivery, uint64_t total_work) {
  size_t parts = 0;
  for (Workspace& workspace : workspaces_)
    parts = workspace.bins.Prepare(graph_.nodes(), workspaces_.size());

  auto senders = arena_.broadcasters();
  const uint64_t batches = CeilDiv(
      facts_.sent.broadcast_messages,
      tuning_.binned_messages * std::min<size_t>(workspaces_.size(), 8));
  const uint64_t work = total_work / batches;
  for (uint64_t left = batches; left > 0; --left) {
    const size_t count = senders.size() / left;
    PushBlocks(delivery, senders.first(count), work);
    senders = senders.subspan(count);
    Spread(parts, work, [&](size_t begin, size_t end, bool, Workspace&) {
      for (size_t part = begin; part < end; ++part) {
        for (Workspace& owner : workspaces_)
          delivery.drain(view_, owner.bins.Take(part));
      }
    });
  }
}

void Executor::PushBlocks(const Delivery& delivery,
                          std::span<const Block> blocks, uint64_t work) {
  Spread(blocks.size(), work,
         [&](size_t begin, size_t end, bool shared, Workspace& workspace) {
           delivery.push(view_, blocks.subspan(begin, end - begin),
                         shared || !delivery.letters(), workspace);
           workspace.letters.EndBundle();
         });
  for (Workspace& owner : used_workspaces()) {
    for (const NodeIndex hub : owner.hubs) {
      const auto receivers = graph_.neighbors(hub);
      Spread(receivers.size(), work,
             [&](size_t begin, size_t end, bool, Workspace& workspace) {
               delivery.push_part(view_, hub,
                                  receivers.subspan(begin, end - begin),
                                  workspace);
             });
    }
    owner.hubs.clear();
  }
}

}  // namespace lockstep::internal
