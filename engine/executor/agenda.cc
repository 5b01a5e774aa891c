#include <algorithm>
#include <utility>

#include <lockstep/engine/base/vector_kernels.h>
#include <lockstep/engine/executor/agenda.h>

namespace lockstep::internal {

Agenda::Agenda(NodeIndex nodes)
    : nodes_(nodes),
      loaded_(CeilDiv(nodes, 64)),
      listening_(CeilDiv(nodes, 64)),
      due_(blocks()),
      mail_(blocks()),
      listed_(CeilDiv(blocks(), 64)) {}

template <class Visit>
void Agenda::ForEachPossiblePage(const Visit& visit) const {
  const NodeSet* set = filters_[0] != nullptr ? filters_[0] : filters_[1];
  if (set == nullptr) return loaded_.ForEach(blocks(), true, visit);
  SetPages::ForEach(*set, blocks(), visit);
}

void Agenda::Start(const NodeSet* participants, const NodeSet* starters,
                   const NodeSet* members, std::span<const LocalArray> locals) {
  filters_ = {participants, members, nullptr};
  locals_ = locals;
  loaded_.SetAll(false);
  pages_left_ = CeilDiv(blocks(), kPageWords);
  listeners_ = 0;
  const uint64_t* first =
      starters != nullptr ? starters->words().data() : listening_.data();
  const auto start = [&](Page page) {
    Load(page);
    size_t listed = work_.size();
    work_.resize(listed + kPageWords);
    for (size_t block = page.begin; block < page.end; ++block) {
      const uint64_t due = due_[block] = first[block] & listening_[block];
      work_[listed] = static_cast<Block>(block);
      listed += due != 0 ? 1 : 0;
    }
    work_.resize(listed);
    due_nodes_ +=
        Kernels().count_bits(&due_[page.begin], page.end - page.begin);
  };
  if (starters == nullptr) return ForEachPossiblePage(start);
  SetPages::ForEach(*starters, blocks(), start);
}

void Agenda::Finish() {
  for (const LocalArray& local : locals_) {
    if (local.writable_set == nullptr) continue;
    loaded_.ForEach(blocks(), false, [&](Page page) {
      SetPages::Close(*local.writable_set, page.number);
    });
  }
}

void Agenda::Load(Page page) {
  uint64_t* words = listening_.data();
  std::fill(words + page.begin, words + page.end, ~uint64_t{0});
  if (page.end == blocks() && nodes_ % 64 != 0) {
    words[page.end - 1] = LowBits(nodes_ % 64);
  }
  for (const NodeSet* filter : filters_) {
    if (filter == nullptr) continue;
    const uint64_t* allowed = filter->words().data();
    for (size_t w = page.begin; w < page.end; ++w) words[w] &= allowed[w];
  }
  listeners_ += Kernels().count_bits(words + page.begin, page.end - page.begin);
  loaded_.Set(page.number, true);
  --pages_left_;
  for (const LocalArray& local : locals_) {
    if (local.writable_set == nullptr) continue;
    SetPages::Open(*local.writable_set, page.number);
  }
}

void Agenda::LoadAll() {
  loaded_.ForEach(blocks(), true, [&](Page page) {
    if (!loaded_.Contains(page.number)) Load(page);
  });
}

void Agenda::Restrict(const NodeSet& nodes) {
  filters_.back() = &nodes;
  listeners_ = 0;
  loaded_.ForEach(blocks(), false, [&](Page page) {
    uint64_t* words = listening_.data();
    const uint64_t* allowed = nodes.words().data();
    for (size_t w = page.begin; w < page.end; ++w) words[w] &= allowed[w];
    listeners_ +=
        Kernels().count_bits(words + page.begin, page.end - page.begin);
  });
}

void Agenda::Wake(Block block, uint64_t nodes) {
  nodes &= listening_[block];
  if (nodes == 0) return;
  if (due_[block] == 0) work_.push_back(block);
  due_[block] |= nodes;
  due_nodes_ += CountBits(nodes);
}

void Agenda::AddAlarms(uint64_t step, std::span<const Alarm> alarms) {
  uint64_t bucket_step = step + 1;
  CountedVector<Sleepers>* bucket = &next_step_;
  for (const Alarm& alarm : alarms) {
    if (alarm.step != bucket_step) {
      bucket_step = alarm.step;
      bucket = alarm.step == step + 1 ? &next_step_ : &later_[alarm.step];
    }
    if (bucket->empty() && bucket != &next_step_) steps_.push(alarm.step);
    bucket->push_back({alarm.block, alarm.nodes});
  }
}

std::optional<uint64_t> Agenda::NextAlarm(uint64_t step) const {
  if (!next_step_.empty()) return step + 1;
  if (later_.empty()) return std::nullopt;
  return steps_.top();
}

void Agenda::Ring(uint64_t step) {
  for (const auto [block, nodes] : next_step_) Wake(block, nodes);
  next_step_.clear();
  if (later_.empty() || steps_.top() != step) return;
  steps_.pop();
  const auto bucket = later_.extract(step);
  for (const auto [block, nodes] : bucket.mapped()) Wake(block, nodes);
}

void Agenda::Rouse(NodeIndex node) {
  const NodeSet* audience = filters_.back();
  if (audience != nullptr && !audience->Contains(node)) return;
  const Block block = node / 64;
  const uint64_t bit = uint64_t{1} << (node % 64);
  if ((due_[block] | mail_[block]) == 0) work_.push_back(block);
  listening_[block] |= bit;
  due_[block] |= bit;
  ++listeners_;
  ++due_nodes_;
}

void Agenda::AddMailed(std::span<const Block> blocks) {
  for (const Block block : blocks) {
    if (due_[block] == 0) work_.push_back(block);
  }
}

void Agenda::ListAllListeners() {
  work_.resize(blocks());
  size_t count = 0;
  for (Block block = 0; block < blocks(); ++block) {
    work_[count] = block;
    count += listening_[block] != 0 ? 1 : 0;
  }
  work_.resize(count);
}

void Agenda::OrderWork() {
  if (work_.size() < 8 + listed_.size() / 4) return;
  for (const Block block : work_) {
    listed_[block / 64] |= uint64_t{1} << (block % 64);
  }
  Block* next = work_.data();
  for (Block word = 0; word < listed_.size(); ++word) {
    for (uint64_t rest = std::exchange(listed_[word], 0); rest != 0;
         rest &= rest - 1) {
      *next++ = 64 * word + LowestBit(rest);
    }
  }
}

uint64_t Agenda::NodesPerBlock() const {
  if (work_.size() < kThinSamples) return 64;
  uint64_t nodes = 0;
  for (size_t i = 0; i < kThinSamples; ++i) {
    const Block block = work_[i * work_.size() / kThinSamples];
    nodes += CountBits(due_[block] | mail_[block]);
  }
  return CeilDiv(nodes, kThinSamples);
}

void Agenda::ClearWork() {
  work_.clear();
  due_nodes_ = 0;
}

NodeIndex Agenda::FirstListener() {
  ForEachPossiblePage([&](Page page) {
    if (!loaded_.Contains(page.number)) Load(page);
  });
  if (listeners_ == 0) return kNoNode;
  LoadAll();
  for (Block block = 0; block < blocks(); ++block) {
    if (listening_[block] != 0)
      return 64 * block + LowestBit(listening_[block]);
  }
  return kNoNode;
}

}  // namespace lockstep::internal
