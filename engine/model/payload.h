// Messages of any length, as strings of bits.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <lockstep/engine/base/bits.h>

namespace lockstep {

// A view of a string of bits, first bit lowest. One from an inbox is valid only
// during that step.
struct Payload {
  const uint64_t* words = nullptr;
  uint64_t bits = 0;
};

// Reads a payload field by field. Past the end it reads zeros.
class BitReader {
 public:
  explicit BitReader(Payload payload) : payload_(payload) {}

  uint64_t remaining() const { return payload_.bits - position_; }
  bool done() const { return position_ == payload_.bits; }

  void Skip(uint64_t bits) { position_ += std::min(bits, remaining()); }

  // The next field. If it is wider than 64 bits, its low 64.
  uint64_t Get(uint64_t width) {
    width = std::min(width, remaining());
    if (width == 0) return 0;
    const uint64_t* word = payload_.words + position_ / 64;
    const uint64_t offset = position_ % 64;
    position_ += width;
    uint64_t value = word[0] >> offset;
    if (offset != 0 && offset + width > 64) value |= word[1] << (64 - offset);
    return value & LowBits(width);
  }

 private:
  Payload payload_;
  uint64_t position_ = 0;
};

// Builds a payload from fields of stated width. Sending it is an error if any
// value did not fit its field.
class BitWriter {
 public:
  struct Misfit {
    uint64_t value;
    uint64_t width;
  };

  BitWriter& Put(uint64_t value, uint64_t width) {
    if ((value & ~LowBits(width)) != 0) {
      if (!misfit_) misfit_ = {value, width};
      value = 0;
    }
    const uint64_t word = bits_ / 64;
    const uint64_t offset = bits_ % 64;
    bits_ += width;
    if (width > 64 || words_.size() < bits_ / 64 + 2) MakeRoom(word + 1);
    words_[word] |= value << offset;
    words_[word + 1] = (value >> 1) >> (63 - offset);
    return *this;
  }

  // Moves the next `bits` bits of `reader` here.
  BitWriter& Append(BitReader& reader, uint64_t bits) {
    for (; bits > 64; bits -= 64) Put(reader.Get(64), 64);
    return Put(reader.Get(bits), bits);
  }
  BitWriter& Append(Payload payload) {
    BitReader reader(payload);
    return Append(reader, payload.bits);
  }

  void Clear() {
    if (bits_ != 0) words_[0] = 0;
    bits_ = 0;
    misfit_.reset();
  }

  uint64_t bits() const { return bits_; }
  // Valid until the writer changes.
  Payload payload() const { return {words_.data(), bits_}; }
  const std::optional<Misfit>& misfit() const { return misfit_; }

 private:
  // Holds `bits_` and a word more, with zeros from the word `first` on.
  [[gnu::noinline]] void MakeRoom(size_t first);

  std::vector<uint64_t> words_;  // Zero from `bits_` to the end of its word.
  uint64_t bits_ = 0;
  std::optional<Misfit> misfit_;
};

}  // namespace lockstep
