// Numbers distinct labels in their order of arrival. Nearly all the time goes
// to cache misses, so a label's slot holds the label itself where it fits, and
// the slots of a whole batch are fetched at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/text_list.h>

namespace lockstep {

// A label in twelve bytes: an integer's magnitude, a text of up to 11 bytes
// with its length, or the hash of a longer one.
struct Brief {
  static Brief OfMagnitude(uint64_t magnitude) { return {magnitude, kInteger}; }
  static Brief OfText(std::string_view text);

  bool is_hash() const { return tail == kHash; }
  uint64_t Hash() const { return Mix(head + tail * kGoldenRatio); }

  static constexpr uint32_t kInteger = 0xfe000000;
  static constexpr uint32_t kHash = 0xff000000;
  uint64_t head = 0;
  uint32_t tail = 0;  // Never 0, which marks an empty slot.
  // In a batch, a long text's place in the list beside it. Then the label's.
  uint32_t number = 0;
};

// For integers or for texts, not both.
class Interner {
 public:
  // Sets the number of each of `batch`. Thread-safe.
  void Intern(std::span<Brief> batch, const TextList& long_texts);

  // The labels by number. Each frees the table.
  CountedVector<uint64_t> TakeMagnitudes() {
    slots_ = {};
    return std::move(magnitudes_);
  }
  TextList TakeTexts() {
    slots_ = {};
    return std::move(texts_);
  }

 private:
  size_t Home(const Brief& label) const { return label.Hash() >> shift_; }
  // The first slot from `slot` on that is vacant, or has the same brief.
  size_t NextMatch(const Brief& label, size_t slot) const;
  // Sets `places_` to where each label's search can start.
  void Locate(std::span<const Brief> batch, bool long_texts);
  void MakeRoom(size_t labels);
  void Keep(const Brief& label, const TextList& long_texts);

  std::mutex mutex_;
  Buffer<Brief> slots_;  // A power of two, probed in turn.
  std::vector<size_t> places_;
  uint32_t shift_ = 0;
  uint32_t count_ = 0;
  CountedVector<uint64_t> magnitudes_;
  TextList texts_;
};

}  // namespace lockstep
