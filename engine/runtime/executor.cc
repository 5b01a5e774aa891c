#include <algorithm>
#include <atomic>
#include <limits>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/runtime/executor.h>

namespace lockstep::internal {
namespace {

// What it costs to look at a node, in pulled arcs.
constexpr uint64_t kNodeCost = 4;
// And to reach one whose state and letters are not in the cache.
constexpr uint64_t kMissCost = 40;

// So many scattered nodes with little state stay in the cache between steps.
constexpr uint64_t kCachedNodes = 2048;
constexpr uint64_t kFewNodes = 3;  // In a block.
constexpr uint64_t kSmallDegree = 16;

template <bool kShared>
void Link(const StepView& view, Letter& letter, Lane& lane) {
  if (!TestBit(view.listening, letter.receiver)) return;
  const Letter*& head = view.heads[letter.receiver];
  if constexpr (kShared) {
    letter.next =
        std::atomic_ref(head).exchange(&letter, std::memory_order_relaxed);
  } else {
    letter.next = std::exchange(head, &letter);
  }
  MarkMail<kShared>(view, letter.receiver, lane);
}

}  // namespace

Executor::Executor(const Graph& graph, std::span<const NodeId> ids,
                   const Knowledge& knowledge, Ledger& ledger,
                   const Tuning& tuning, Overlay* overlay)
    : graph_(graph),
      ledger_(ledger),
      tuning_(tuning),
      overlay_(overlay),
      agenda_(graph.nodes()),
      arena_(graph.nodes()),
      lanes_(ThreadCount()),
      view_({.offsets = graph.offsets().data(),
             .targets = graph.targets().data(),
             .arcs = graph.arcs(),
             .ids = ids.empty() ? nullptr : ids.data(),
             .knowledge = &knowledge,
             .rules = &rules_,
             .hub_degree = tuning.hub_degree,
             .listening = agenda_.listening(),
             .due = agenda_.due(),
             .mail = agenda_.mail(),
             .signal_ports =
                 overlay != nullptr ? overlay->signal_ports.data() : nullptr}) {
  for (Lane& lane : lanes_) {
    lane.broadcasting_blocks = BlockList(agenda_.blocks());
    lane.mailed_blocks = BlockList(agenda_.blocks());
    lane.marks = Buffer<uint64_t>(agenda_.blocks());
    lane.marked_blocks = BlockList(agenda_.blocks());
  }
}

void Executor::RunStage(uint64_t work, bool heavy, BlockRunner run) {
  const auto blocks = agenda_.work();
  view_.scattered = !view_.pull &&
                    agenda_.WorkIsScattered(heavy ? 16 : kFewNodes) &&
                    (heavy || blocks.size() > kCachedNodes);
  if (view_.scattered && heavy) work += blocks.size() * kMissCost;
  Spread(blocks.size(), work, [&](size_t begin, size_t end, bool, Lane& lane) {
    run(view_, blocks.subspan(begin, end - begin), lane);
  });
  agenda_.ClearWork();
}

void Executor::Run(const Job& job, const Schedule& schedule) {
  const Knowledge& knowledge = *view_.knowledge;
  rules_ = {
      .bandwidth = knowledge.bandwidth,
      .max_bits = job.size.max_bits,
      .limit = schedule.fragment ? job.size.max_bits : knowledge.bandwidth};
  const Rounds start = ledger_.now();
  Rounds step_length =
      schedule.fragment ? knowledge.RoundsFor(job.size.max_bits) : 1;
  if (overlay_ != nullptr) {
    step_length =
        overlay_->carrier.Duration(job.size) * overlay_->host_slowdown;
  }
  const uint64_t last_step =
      schedule.budget.value_or(std::numeric_limits<uint64_t>::max()).count();
  const uint64_t random_key = ledger_.random_key();

  arena_.Prepare(job.delivery.slot_size, job.delivery.letters);
  agenda_.Start(schedule.participants, schedule.starters,
                overlay_ != nullptr ? &overlay_->members : nullptr);
  Sent sent;
  for (std::optional<uint64_t> next = 0; next;) {
    const uint64_t step = *next;
    ledger_.CheckCancelled();
    rules_.closed = view_.closed = step == last_step;
    if (rules_.closed && schedule.audience != nullptr) {
      agenda_.Restrict(*schedule.audience);
    }
    agenda_.Ring(step);
    // An alarm of nodes that have since halted is no reason to go on.
    if (sent.senders != 0 || !agenda_.work().empty()) {
      ledger_.WaitUntil(start + step_length * step);
      view_.step = step;
      view_.random_key = Mix(random_key + step * kGoldenRatio);
      arena_.Flip(view_);
      const uint64_t work =
          overlay_ != nullptr ? Unload(job) : Deliver(job.delivery, sent);
      RunStage(work, job.delivery.letters, job.run);
      Retire(sent);
      sent = Settle(job, last_step);
      if (overlay_ != nullptr && sent.senders != 0) Ship(job, step_length);
      ++steps_since_parallel_;
    }
    next = sent.senders != 0 ? step + 1 : agenda_.NextAlarm(step);
  }

  if (schedule.budget) {
    ledger_.WaitUntil(start + step_length * last_step);
  } else if (agenda_.listeners() != 0) {
    Fail(agenda_.FirstListener(),
         "waits for ever: a phase without a budget must halt every node");
  }
  for (Lane& lane : lanes_) lane.Shrink();
  ledger_.ChargeWallTime();
}

void Executor::RunLocal(uint64_t random_key, const NodeSet* nodes,
                        BlockRunner run) {
  ledger_.CheckCancelled();
  agenda_.Start(overlay_ != nullptr ? &overlay_->members : nullptr, nodes,
                nullptr);
  view_.random_key = random_key;
  RunStage(agenda_.due_nodes() * kNodeCost, true, run);
  SettleLocalEffects();
}

uint64_t Executor::Deliver(const Delivery& delivery, const Sent& sent) {
  uint64_t work = agenda_.due_nodes() * kNodeCost;
  view_.pull = view_.prefetch_letters = false;
  const bool pushed = std::exchange(view_.push_early, false);
  if (sent.senders == 0) return work;

  const uint64_t messages = sent.broadcast_messages;
  if (pushed) {
    CollectEarlyMarks();
    work += messages;
  } else if (messages != 0) {
    const uint64_t push_work = messages * delivery.push_cost;
    uint64_t pull_work = agenda_.blocks();
    // Pulling has that much to pay before it starts, which settles tiny steps.
    if (push_work > pull_work) {
      uint64_t scan = graph_.arcs() / graph_.nodes();
      if (delivery.flags) {
        scan = std::min(scan, graph_.arcs() / messages);
      }
      pull_work += agenda_.listeners() * (scan + kNodeCost);
    }
    view_.pull = tuning_.delivery == Tuning::Delivery::kAutomatic
                     ? pull_work < push_work
                     : tuning_.delivery == Tuning::Delivery::kDense;
    PlanPrefetching(delivery, sent.senders);
    if (!view_.pull) Push(delivery, messages);
    work += view_.pull ? pull_work : push_work;
  }
  if (delivery.letters) LinkLetters(delivery.slot_size);
  ListWork();
  // With small degrees, a thin frontier is sure to be worth a push.
  view_.push_early = delivery.flags && !view_.pull &&
                     graph_.max_degree() <= kSmallDegree &&
                     agenda_.WorkIsScattered(kFewNodes);
  return work + sent.letters * delivery.push_cost + sent.bits / 64;
}

void Executor::PlanPrefetching(const Delivery& delivery, uint64_t senders) {
  const uint64_t readers = view_.pull ? agenda_.listeners() : senders;
  const bool short_rows = graph_.arcs() < uint64_t{8} * graph_.nodes();
  // A reduction that is read to its end can look ahead across the rows.
  const bool streams = readers > graph_.nodes() / 2 && !short_rows &&
                       view_.pull && !view_.closed &&
                       delivery.drain != nullptr &&
                       graph_.arcs() > kPullLookahead;
  view_.lookahead_end =
      view_.targets + (streams ? graph_.arcs() - kPullLookahead : 0);
  view_.prefetch_rows = !streams && readers > kCachedNodes &&
                        !(short_rows && readers > graph_.nodes() / 16);
}

void Executor::ListWork() {
  for (Lane& lane : used_lanes()) {
    agenda_.AddMailed(lane.mailed_blocks.Take());
  }
  if (view_.pull) {
    agenda_.ListAllListeners();
  } else {
    agenda_.OrderWork();
  }
}

void Executor::Push(const Delivery& delivery, uint64_t messages) {
  const uint64_t work = messages * delivery.push_cost;
  const auto senders = arena_.broadcasters();
  if (delivery.letters) return PushBlocks(delivery, senders, work);
  // Marks and bins need neither atomics nor branches, but end with a pass over
  // every block.
  if (messages < agenda_.blocks() ||
      (!delivery.flags && work < tuning_.parallel_work)) {
    return delivery.push(view_, senders, false, lanes_[0]);
  }
  delivery.flags ? PushBlocks(delivery, senders, work)
                 : PushToBins(delivery, messages);
  const size_t blocks = agenda_.blocks();
  const auto owners = used_lanes();
  Spread(blocks, blocks * owners.size() / 4,
         [&](size_t begin, size_t end, bool, Lane& lane) {
           for (auto block = static_cast<Block>(begin); block < end; ++block) {
             uint64_t mail = view_.mail[block];
             if (delivery.flags) {
               for (Lane& owner : owners)
                 mail |= std::exchange(owner.marks[block], 0);
               view_.mail[block] = mail &= view_.listening[block];
             }
             lane.mailed_blocks.Add(block, mail != 0);
           }
         });
}

void Executor::CollectEarlyMarks() {
  BlockList& mailed = lanes_[0].mailed_blocks;
  for (Lane& lane : used_lanes()) {
    for (const Block block : lane.marked_blocks.Take()) {
      const uint64_t mail =
          std::exchange(lane.marks[block], 0) & view_.listening[block];
      mailed.Add(block, (view_.mail[block] == 0) & (mail != 0));
      view_.mail[block] |= mail;
    }
  }
}

void Executor::PushToBins(const Delivery& delivery, uint64_t messages) {
  size_t parts = 0;
  for (Lane& lane : lanes_)
    parts = lane.bins.Prepare(graph_.nodes(), lanes_.size());

  auto senders = arena_.broadcasters();
  const uint64_t batches =
      CeilDiv(messages, tuning_.binned_messages * lanes_.size());
  const uint64_t work = messages / batches * delivery.push_cost;
  for (uint64_t left = batches; left > 0; --left) {
    const size_t count = senders.size() / left;
    PushBlocks(delivery, senders.first(count), work);
    senders = senders.subspan(count);
    Spread(parts, work, [&](size_t begin, size_t end, bool, Lane&) {
      for (size_t part = begin; part < end; ++part) {
        for (Lane& owner : lanes_) delivery.drain(view_, owner.bins.Take(part));
      }
    });
  }
}

void Executor::PushBlocks(const Delivery& delivery,
                          std::span<const Block> blocks, uint64_t work) {
  Spread(blocks.size(), work,
         [&](size_t begin, size_t end, bool shared, Lane& lane) {
           delivery.push(view_, blocks.subspan(begin, end - begin),
                         shared || !delivery.letters, lane);
         });
  for (Lane& owner : used_lanes()) {
    for (const NodeIndex hub : owner.hubs) {
      const auto receivers = graph_.neighbors(hub);
      Spread(receivers.size(), work,
             [&](size_t begin, size_t end, bool, Lane& lane) {
               delivery.push_part(view_, hub,
                                  receivers.subspan(begin, end - begin), lane);
             });
    }
    owner.hubs.clear();
  }
}

void Executor::LinkLetters(size_t message_size) {
  for (Lane& owner : used_lanes()) {
    LetterLog& log = owner.letters[view_.side ^ 1];
    view_.prefetch_letters |= log.size() > 8 * kCachedNodes;
    Spread(log.size(), log.size(),
           [&](size_t begin, size_t end, bool shared, Lane& lane) {
             const StepView view = view_;
             for (size_t i = begin; i < end; ++i) {
               if (i + 16 < end) {
                 __builtin_prefetch(
                     view.heads + log.At(i + 16, message_size).receiver, 1);
               }
               Letter& letter = log.At(i, message_size);
               shared ? Link<true>(view, letter, lane)
                      : Link<false>(view, letter, lane);
             }
           });
  }
}

void Executor::Retire(const Sent& sent) {
  if (sent.senders == 0) return;
  const auto blocks = arena_.broadcasters();
  Spread(blocks.size(), blocks.size() * kNodeCost,
         [&](size_t begin, size_t end, bool, Lane&) {
           arena_.Retire(blocks.subspan(begin, end - begin));
         });
  arena_.ForgetRetired();
  for (Lane& lane : used_lanes()) {
    lane.letters[view_.side ^ 1].Clear();
    lane.payloads[view_.side ^ 1].Reset();
  }
}

void Executor::CheckAlarms(Lane& lane, uint64_t last_step) const {
  for (const Alarm& alarm : lane.alarms) {
    if (alarm.step > view_.step && alarm.step <= last_step) continue;
    lane.violation.Report(
        64 * alarm.block + LowestBit(alarm.nodes),
        absl::StrCat("sets an alarm for step ", alarm.step,
                     alarm.step > last_step
                         ? absl::StrCat(", past the budget of ", last_step)
                         : ", which is not in the future"));
  }
}

Executor::Sent Executor::Settle(const Job& job, uint64_t last_step) {
  Sent sent;
  Traffic& traffic = lanes_[0].traffic;
  for (Lane& lane : used_lanes()) {
    if (!lane.alarms.empty()) {
      CheckAlarms(lane, last_step);
      agenda_.AddAlarms(view_.step, lane.alarms);
      lane.alarms.clear();
    }
    agenda_.NoteHalted(std::exchange(lane.halted, 0));
    arena_.AddBroadcasters(lane.broadcasting_blocks.Take());
    sent.senders += std::exchange(lane.senders, 0);
    sent.broadcast_messages += std::exchange(lane.broadcast_messages, 0);
    sent.letters += lane.letters[view_.side].size();
    if (&lane.traffic != &traffic) traffic.Absorb(lane.traffic);
  }
  SettleLocalEffects();
  if (sent.senders == 0) return sent;
  if (overlay_ != nullptr) {
    traffic = {};  // The host counts what really travels.
    return sent;
  }

  if (job.size.fixed) {
    traffic.AddMessages(sent.broadcast_messages + sent.letters,
                        job.size.max_bits, rules_.bandwidth);
    traffic.AddSenders(sent.senders, job.size.max_bits, rules_.bandwidth);
  }
  sent.bits = traffic.Flush(rules_.bandwidth, ledger_);
  return sent;
}

void Executor::SettleLocalEffects() {
  const Violation* first = &lanes_[0].violation;
  bool output_changed = false;
  for (Lane& lane : used_lanes()) {
    if (lane.violation.node() < first->node()) first = &lane.violation;
    output_changed |= std::exchange(lane.output_changed, false);
  }
  if (first->node() != kNoNode) Fail(first->node(), first->what());
  if (output_changed) ledger_.NoteActivity();
}

void Executor::Fail(NodeIndex node, const std::string& what) const {
  FailModel(absl::StrCat("phase ", Quoted(ledger_.path()), ", round ",
                         ledger_.now(), ": node ",
                         Quoted(graph_.labels().Text(node)), " ", what));
}

}  // namespace lockstep::internal
