// Sorts a step's letters by receiver, so that each inbox lies in one piece.
//
// Nothing of size n is touched: the receivers are marked in their blocks, and
// numbered from those marks. A few letters are sorted in one go. Many are first
// dealt out to ranges of receivers, which fit the cache; each range then
// belongs to one task, and nothing is atomic.
#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include <lockstep/engine/executor/executor.h>

namespace lockstep::internal {
namespace {

// Calls body(stride), as a constant for the usual sizes.
void WithStride(size_t stride, const auto& body) {
  switch (stride) {
    case 12:
      return body(std::integral_constant<size_t, 12>());
    case 16:
      return body(std::integral_constant<size_t, 16>());
    case 24:
      return body(std::integral_constant<size_t, 24>());
    default:
      return body(stride);
  }
}

void ForEachLetter(std::span<const LetterBundle> bundles, auto stride,
                   const auto& visit) {
  for (const LetterBundle bundle : bundles) {
    for (size_t i = 0; i < bundle.size(); i += stride) {
      visit(LetterAt(&bundle[i]));
    }
  }
}

// Puts one inbox in the order of its senders.
void OrderInbox(LetterBundle inbox, size_t stride) {
  static thread_local std::vector<uint64_t> keys;
  static thread_local std::vector<std::byte> copy;
  keys.resize(inbox.size() / stride);
  copy.assign(inbox.begin(), inbox.end());
  for (size_t i = 0; i < keys.size(); ++i) {
    keys[i] = uint64_t{LetterAt(&inbox[i * stride]).sender} << 32 | i;
  }
  std::ranges::sort(keys);
  for (size_t i = 0; i < keys.size(); ++i) {
    std::memcpy(&inbox[i * stride], &copy[(keys[i] & LowBits(32)) * stride],
                stride);
  }
}

// Sorts the letters to some blocks, which no other task has.
template <class Stride>
class Sorter {
 public:
  // `bounds` has room for two more than there are receivers.
  Sorter(const StepView& view, std::span<const LetterBundle> bundles,
         Stride stride, uint64_t* bounds)
      : view_(view), bundles_(bundles), stride_(stride), bounds_(bounds) {}

  // The first pass. Calls met(block, is_new) for each letter.
  void MarkReceivers(const auto& met) {
    BlockInboxes* inboxes = view_.inboxes;
    NodeIndex last_sender = 0;
    bool ordered = true;
    ForEachLetter(bundles_, stride_, [&](const Letter& letter) {
      ordered &= last_sender <= letter.sender;
      last_sender = letter.sender;
      uint64_t& nodes = inboxes[letter.receiver / 64].nodes;
      met(letter.receiver / 64, nodes == 0);
      nodes |= uint64_t{1} << (letter.receiver % 64);
    });
    ordered_ = ordered;
  }

  // The second, for each block: gives an inbox to each receiver that listens.
  void NumberReceivers(Block block, Workspace& workspace) {
    BlockInboxes& inboxes = view_.inboxes[block];
    inboxes = {inboxes.nodes & view_.listening[block], bounds_ + receivers_};
    receivers_ += CountBits(inboxes.nodes);
    workspace.mailed_blocks.Add(
        block, (view_.mail[block] == 0) & (inboxes.nodes != 0));
    view_.mail[block] |= inboxes.nodes;
  }

  // The last: moves the letters to `sorted`, from byte `first` on.
  void MoveLetters(std::byte* sorted, uint64_t first) {
    // ends[i] first counts the bytes of inbox i, and then moves from its start
    // to its end. One more inbox takes the letters to nodes that have halted.
    uint64_t* ends = bounds_ + 1;
    const NodeIndex unread = receivers_;
    const Stride stride = stride_;
    const BlockInboxes* inboxes = view_.inboxes;
    std::fill_n(ends, unread + size_t{1}, 0);
    ForEachLetter(bundles_, stride, [=, all = bounds_](Letter& letter) {
      const auto [nodes, bounds] = inboxes[letter.receiver / 64];
      const uint64_t up_to = nodes << (63 - letter.receiver % 64);
      const auto own =
          static_cast<NodeIndex>(bounds - all) + CountBits(up_to) - 1;
      letter.inbox = up_to >> 63 != 0 ? own : unread;
      ends[letter.inbox] += stride;
    });
    uint64_t next = bounds_[0] = first;
    for (size_t i = 0; i <= unread; ++i) next += std::exchange(ends[i], next);
    ForEachLetter(bundles_, stride, [=](const Letter& letter) {
      uint64_t& end = ends[letter.inbox];
      std::memcpy(sorted + std::exchange(end, end + stride), &letter, stride);
    });
    if (!ordered_) OrderInboxes(sorted);
  }

 private:
  void OrderInboxes(std::byte* sorted) const {
    const uint64_t end = bounds_[receivers_];
    for (uint64_t i = bounds_[0] + stride_; i < end; i += stride_) {
      const Letter& before = LetterAt(sorted + i - stride_);
      const Letter& letter = LetterAt(sorted + i);
      if ((before.inbox == letter.inbox) & (before.sender > letter.sender)) {
        const uint64_t* bounds = bounds_ + letter.inbox;
        OrderInbox({sorted + bounds[0], sorted + bounds[1]}, stride_);
        i = bounds[1];
      }
    }
  }

  const StepView& view_;
  std::span<const LetterBundle> bundles_;
  Stride stride_;
  uint64_t* bounds_;
  NodeIndex receivers_ = 0;
  bool ordered_ = true;
};

uint64_t* TakeBounds(Scratchpad& pad, size_t count) {
  return reinterpret_cast<uint64_t*>(pad.Take(count * sizeof(uint64_t)));
}

// Cuts the bundles into parts of `size` bytes, and a last one.
std::vector<std::vector<LetterBundle>> EvenParts(
    std::span<const LetterBundle> bundles, size_t size) {
  std::vector<std::vector<LetterBundle>> parts;
  size_t room = 0;
  for (LetterBundle bundle : bundles) {
    while (!bundle.empty()) {
      if (room == 0) {
        parts.emplace_back();
        room = size;
      }
      const size_t taken = std::min(room, bundle.size());
      parts.back().push_back(bundle.first(taken));
      bundle = bundle.subspan(taken);
      room -= taken;
    }
  }
  return parts;
}

}  // namespace

void Executor::SortLetters(size_t message_size) {
  bundles_.clear();
  for (Workspace& workspace : used_workspaces())
    workspace.letters.ListBundles(bundles_);
  if (bundles_.empty()) return;
  // Every pass is stable, so this mostly leaves each inbox in order.
  std::ranges::sort(bundles_, {}, [](LetterBundle bundle) {
    return LetterAt(bundle.data()).sender;
  });
  const size_t any_stride = Letter::Stride(message_size);
  uint64_t bytes = 0;
  for (const LetterBundle bundle : bundles_) bytes += bundle.size();
  const uint64_t count = bytes / any_stride;
  if (count < std::max(tuning_.few_letters, uint64_t{agenda_.blocks()})) {
    SortFewLetters(count, any_stride);
  } else {
    SortManyLetters(count, any_stride);
  }
  for (Workspace& workspace : used_workspaces()) workspace.letters.Clear();
}

void Executor::SortFewLetters(uint64_t count, size_t any_stride) {
  std::byte* sorted = sorted_letters_.Take(count * any_stride);
  view_.letters = sorted;
  auto* blocks = reinterpret_cast<Block*>(
      workspaces_[0].scratch.Take((count + 1) * sizeof(Block)));
  WithStride(any_stride, [&](auto stride) {
    Sorter sorter(view_, bundles_, stride,
                  TakeBounds(inbox_bounds_, count + 2));
    size_t distinct = 0;
    sorter.MarkReceivers([&](Block block, bool is_new) {
      blocks[distinct] = block;
      distinct += is_new ? 1 : 0;
    });
    for (const Block block : std::span(blocks, distinct)) {
      sorter.NumberReceivers(block, workspaces_[0]);
    }
    sorter.MoveLetters(sorted, 0);
  });
}

void Executor::SortManyLetters(uint64_t count, size_t any_stride) {
  const uint32_t shift = std::max(CeilLog2(graph_.nodes()), 14U) - 8;
  const size_t ranges = ((graph_.nodes() - 1) >> shift) + 1;
  const auto parts = EvenParts(
      bundles_, any_stride * (1 + std::max(tuning_.few_letters,
                                           count / (4 * workspaces_.size()))));

  // Where the letters of each part for each range go.
  std::vector<uint64_t> places(parts.size() * ranges);
  Spread(parts.size(), count, [&](size_t begin, size_t end, bool, Workspace&) {
    for (size_t part = begin; part < end; ++part) {
      uint64_t* sizes = &places[part * ranges];
      ForEachLetter(parts[part], any_stride, [=](const Letter& letter) {
        ++sizes[letter.receiver >> shift];
      });
    }
  });
  std::vector<uint64_t> starts(ranges + 1);
  std::vector<uint64_t> first_bounds(ranges + 1);
  for (size_t range = 0; range < ranges; ++range) {
    uint64_t next = starts[range];
    for (size_t part = 0; part < parts.size(); ++part) {
      next += std::exchange(places[part * ranges + range], next);
    }
    starts[range + 1] = next;
    first_bounds[range + 1] =
        first_bounds[range] + 2 +
        std::min(next - starts[range], uint64_t{1} << shift);
  }
  std::byte* sorted = sorted_letters_.Take(count * any_stride);
  view_.letters = sorted;
  uint64_t* bounds = TakeBounds(inbox_bounds_, first_bounds[ranges]);

  WithStride(any_stride, [&](auto stride) {
    Spread(parts.size(), count,
           [&](size_t begin, size_t end, bool, Workspace&) {
             for (size_t part = begin; part < end; ++part) {
               uint64_t* next = &places[part * ranges];
               ForEachLetter(parts[part], stride, [=](const Letter& letter) {
                 std::memcpy(sorted + next[letter.receiver >> shift]++ * stride,
                             &letter, stride);
               });
             }
           });
    Spread(ranges, count,
           [&](size_t begin, size_t end, bool, Workspace& workspace) {
             for (size_t range = begin; range < end; ++range) {
               const uint64_t first = starts[range] * stride;
               const size_t size = starts[range + 1] * stride - first;
               if (size == 0) continue;
               const LetterBundle copy = {workspace.scratch.Take(size), size};
               std::memcpy(copy.data(), sorted + first, size);
               Sorter sorter(view_, {&copy, 1}, stride,
                             bounds + first_bounds[range]);
               sorter.MarkReceivers([](Block, bool) {});
               const size_t blocks =
                   std::min((range + 1) << (shift - 6), agenda_.blocks());
               for (auto block = static_cast<Block>(range << (shift - 6));
                    block < blocks; ++block) {
                 sorter.NumberReceivers(block, workspace);
               }
               sorter.MoveLetters(sorted, first);
             }
           });
  });
}

}  // namespace lockstep::internal
