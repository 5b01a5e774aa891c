#pragma once

#include <algorithm>
#include <cstdint>

#include <lockstep/algorithms/trees/forest.h>

namespace lockstep {

// A number of `width` bits for each of one node's seats. A part of one is named
// by its offset and a width of at most 64.
class SeatCells {
 public:
  SeatCells(List<uint64_t> words, size_t seats, uint64_t width)
      : words_(words), seats_(seats), width_(width) {}

  uint64_t width() const { return width_; }

  uint64_t Get(size_t seat) const { return Get(seat, 0, width_); }
  uint64_t Get(size_t seat, uint64_t offset, uint64_t width) const {
    if (words_.empty() || width == 0) return 0;
    const uint64_t start = seat * width_ + offset;
    const uint64_t shift = start % 64;
    uint64_t value = words_[start / 64] >> shift;
    if (shift != 0 && shift + width > 64)
      value |= words_[start / 64 + 1] << (64 - shift);
    return value & LowBits(width);
  }

  void Set(size_t seat, uint64_t value) const { Set(seat, 0, width_, value); }
  void Set(size_t seat, uint64_t offset, uint64_t width, uint64_t value) const {
    if (words_.empty()) words_.Resize(CeilDiv(seats_ * width_, 64));
    const uint64_t start = seat * width_ + offset;
    const uint64_t shift = start % 64;
    const uint64_t change = (Get(seat, offset, width) ^ value) & LowBits(width);
    words_[start / 64] ^= change << shift;
    if (shift != 0 && shift + width > 64)
      words_[start / 64 + 1] ^= change >> (64 - shift);
  }

  // Adds `value` * 2^offset, modulo 2^width. `value` must be below 2^63.
  void Add(size_t seat, uint64_t offset, uint64_t value) const {
    for (; value != 0 && offset < width_; offset += 32, value >>= 32) {
      const uint64_t width = std::min<uint64_t>(32, width_ - offset);
      value += Get(seat, offset, width);
      Set(seat, offset, width, value);
    }
  }

  bool IsZero(size_t seat) const {
    for (uint64_t offset = 0; offset < width_; offset += 64) {
      if (Get(seat, offset, std::min<uint64_t>(64, width_ - offset)) != 0)
        return false;
    }
    return true;
  }

  // Zeroes them all.
  void Clear() const { words_.Clear(); }

 private:
  List<uint64_t> words_;
  size_t seats_;
  uint64_t width_;
};

// A number for every seat of a forest, starting at 0. A step receives its
// node's SeatCells. The forest must outlive this.
class SeatValues {
 public:
  SeatValues(const Network& net, const Forest& forest, uint64_t width)
      : seats_(ViewOf(forest).seats), width_(width), words_(net.size()) {}

  uint64_t width() const { return width_; }

  struct View {
    PerNodeList<uint64_t>::View words;
    PerNodeList<Seat>::ConstView seats;
    uint64_t width;
    SeatCells At(NodeIndex node) const {
      return {words.At(node), seats.At(node).size(), width};
    }
    void Prefetch(NodeIndex node, bool rows) const {
      words.Prefetch(node, rows);
    }
  };
  friend View ViewOf(SeatValues& values) {
    return {ViewOf(values.words_), values.seats_, values.width_};
  }
  // One node's values, for placing inputs and collecting outputs.
  SeatCells Collect(NodeIndex node) { return ViewOf(*this).At(node); }

 private:
  PerNodeList<Seat>::ConstView seats_;
  uint64_t width_;
  PerNodeList<uint64_t> words_;
};

}  // namespace lockstep
