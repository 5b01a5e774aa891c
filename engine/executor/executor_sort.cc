// Sorts a step's letters by receiver, so that each inbox lies in one piece.
//
// A few are counted and placed in one go. Many are first dealt out to ranges of
// receivers, whose counters fit the cache; each range then belongs to one task,
// and nothing is atomic.
#include <algorithm>
#include <cstring>
#include <utility>
#include <vector>

#include <lockstep/engine/executor/executor.h>

namespace lockstep::internal {
namespace {

// Some letters of one log.
struct Sheaf {
  const std::byte* bytes;
  size_t count;
};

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

void ForEachLetter(Sheaf sheaf, auto stride, const auto& visit) {
  for (size_t i = 0; i < sheaf.count; ++i) {
    const std::byte* letter = sheaf.bytes + i * stride;
    visit(LetterAt(letter).receiver, letter);
  }
}

// Each head stands one past its node's room, and moves to its start. Going
// backwards keeps the senders in order. A node that has halted has no room.
void PlaceLetters(Sheaf sheaf, auto stride, uint64_t* heads,
                  std::byte* sorted) {
  for (size_t i = sheaf.count; i-- > 0;) {
    const std::byte* letter = sheaf.bytes + i * stride;
    uint64_t& head = heads[LetterAt(letter).receiver];
    if (head != 0) std::memcpy(sorted + --head * stride, letter, stride);
  }
}

void CountLetters(const StepView& view, Sheaf sheaf, auto stride) {
  uint64_t* heads = view.heads;
  const uint64_t* listening = view.listening;
  ForEachLetter(sheaf, stride, [&](NodeIndex receiver, const std::byte*) {
    heads[receiver] += TestBit(listening, receiver) ? 1 : 0;
  });
}

}  // namespace

void Executor::SortLetters(size_t message_size) {
  uint64_t count = 0;
  for (const Lane& lane : used_lanes()) count += lane.letters.size();
  if (count == 0) return;
  const size_t stride = Letter::Stride(message_size);
  if (count < std::max(tuning_.few_letters, uint64_t{agenda_.blocks()})) {
    SortFewLetters(count, stride);
  } else {
    SortManyLetters(count, stride);
  }
  for (Lane& lane : used_lanes()) lane.letters.Clear();
}

void Executor::SortFewLetters(uint64_t count, size_t any_stride) {
  // Position 0 stands for no letters, and one more letter ends the last inbox.
  std::byte* sorted = sorted_letters_.Take((count + 2) * any_stride);
  view_.letters = sorted;
  auto* receivers = reinterpret_cast<NodeIndex*>(
      lanes_[0].scratch.Take((count + 1) * sizeof(NodeIndex)));
  const StepView view = view_;
  WithStride(any_stride, [&](auto stride) {
    size_t distinct = 0;
    for (const Lane& lane : used_lanes()) {
      ForEachLetter({lane.letters.data(), lane.letters.size()}, stride,
                    [&](NodeIndex receiver, const std::byte*) {
                      if (!TestBit(view.listening, receiver)) return;
                      receivers[distinct] = receiver;
                      distinct += view.heads[receiver]++ == 0 ? 1 : 0;
                    });
    }
    uint64_t end = 1;
    for (const NodeIndex receiver : std::span(receivers, distinct)) {
      view.heads[receiver] = end += view.heads[receiver];
      MarkMail<false>(view, receiver, lanes_[0]);
    }
    LetterAt(sorted + end * stride).receiver = kNoNode;
    for (const Lane& lane : used_lanes()) {
      PlaceLetters({lane.letters.data(), lane.letters.size()}, stride,
                   view.heads, sorted);
    }
  });
}

void Executor::SortManyLetters(uint64_t count, size_t any_stride) {
  const uint32_t shift = std::max(CeilLog2(graph_.nodes()), 14U) - 8;
  const size_t ranges = ((graph_.nodes() - 1) >> shift) + 1;
  std::vector<Sheaf> sheaves;
  const uint64_t most =
      std::max(tuning_.few_letters, count / (4 * lanes_.size())) + 1;
  for (const Lane& lane : used_lanes()) {
    for (size_t first = 0; first < lane.letters.size(); first += most) {
      sheaves.push_back({lane.letters.data() + first * any_stride,
                         std::min(most, lane.letters.size() - first)});
    }
  }

  // Where the letters of each sheaf for each range go.
  std::vector<uint64_t> places(sheaves.size() * ranges);
  Spread(sheaves.size(), count, [&](size_t begin, size_t end, bool, Lane&) {
    for (size_t sheaf = begin; sheaf < end; ++sheaf) {
      uint64_t* sizes = &places[sheaf * ranges];
      // Neighbouring letters mostly go to one range, and would wait for each
      // other's increments.
      size_t range = 0;
      uint64_t run = 0;
      ForEachLetter(sheaves[sheaf], any_stride,
                    [&](NodeIndex receiver, const std::byte*) {
                      const size_t next = receiver >> shift;
                      run = next == range ? run : sizes[next];
                      sizes[range = next] = ++run;
                    });
    }
  });
  // A spare letter before each range ends the last inbox of the one before.
  std::vector<uint64_t> starts(ranges + 1, 1);
  for (size_t range = 0; range < ranges; ++range) {
    uint64_t next = starts[range];
    for (size_t sheaf = 0; sheaf < sheaves.size(); ++sheaf) {
      next += std::exchange(places[sheaf * ranges + range], next);
    }
    starts[range + 1] = next + 1;
  }
  std::byte* sorted = sorted_letters_.Take(starts[ranges] * any_stride);
  view_.letters = sorted;

  WithStride(any_stride, [&](auto stride) {
    Spread(sheaves.size(), count, [&](size_t begin, size_t end, bool, Lane&) {
      for (size_t sheaf = begin; sheaf < end; ++sheaf) {
        uint64_t* next = &places[sheaf * ranges];
        ForEachLetter(sheaves[sheaf], stride,
                      [=](NodeIndex receiver, const std::byte* letter) {
                        std::memcpy(sorted + next[receiver >> shift]++ * stride,
                                    letter, stride);
                      });
      }
    });
    Spread(ranges, count, [&](size_t begin, size_t end, bool, Lane& lane) {
      const StepView view = view_;
      for (size_t range = begin; range < end; ++range) {
        uint64_t last = starts[range];
        const size_t size = starts[range + 1] - 1 - last;
        if (size == 0) continue;
        std::byte* copy = lane.scratch.Take(size * stride);
        std::memcpy(copy, sorted + last * stride, size * stride);
        const Sheaf sheaf = {copy, size};
        CountLetters(view, sheaf, stride);
        ForEachLetter(sheaf, stride, [&](NodeIndex receiver, const std::byte*) {
          view.mail[receiver / 64] |= uint64_t{1} << (receiver % 64);
        });
        const size_t blocks =
            std::min((range + 1) << (shift - 6), agenda_.blocks());
        for (auto block = static_cast<Block>(range << (shift - 6));
             block < blocks; ++block) {
          const uint64_t mail = view.mail[block] &= view.listening[block];
          lane.mailed_blocks.Add(block, mail != 0);
          for (uint64_t rest = mail; rest != 0; rest &= rest - 1) {
            uint64_t& head = view.heads[64 * block + LowestBit(rest)];
            head = last += head;
          }
        }
        LetterAt(sorted + last * stride).receiver = kNoNode;
        PlaceLetters(sheaf, stride, view.heads, sorted);
      }
    });
  });
}

}  // namespace lockstep::internal
