#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <vector>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/bump_storage.h>
#include <lockstep/engine/graph/node_index.h>

namespace lockstep::internal {

// One thread's pushed messages, sorted by the part of the nodes that receives
// them. Each part is then emptied by a single task, which needs no atomics.
class Bins {
 public:
  struct Bin {
    std::byte* begin = nullptr;
    std::byte* next = nullptr;
    std::byte* end = nullptr;
  };

  // Holds what a hot loop needs in registers.
  class Sorter {
   public:
    explicit Sorter(Bins& bins)
        : owner_(bins), bins_(bins.bins_.data()), shift_(bins.shift_) {}

    // Has no branch on `wanted`.
    template <class Word>
    void Add(NodeIndex receiver, Word word, bool wanted) const {
      constexpr size_t kSize = sizeof(receiver) + sizeof(word);
      Bin& bin = bins_[receiver >> shift_];
      if (static_cast<size_t>(bin.end - bin.next) < kSize) owner_.Grow(bin);
      std::byte* next = bin.next;
      std::memcpy(next, &receiver, sizeof(receiver));
      std::memcpy(next + sizeof(receiver), &word, sizeof(word));
      bin.next = next + kSize * wanted;
    }

   private:
    Bins& owner_;
    Bin* bins_;
    uint32_t shift_;
  };

  // Cuts the nodes into parts of whole blocks, 16 for each thread and 256 at
  // most. Returns their number.
  size_t Prepare(NodeIndex nodes, size_t threads) {
    const uint32_t part_bits = std::min(CeilLog2(threads) + 4, 8U);
    shift_ = std::max(CeilLog2(nodes), part_bits + 6) - part_bits;
    bins_.resize(((nodes - 1) >> shift_) + 1);
    return bins_.size();
  }

  // Empties a bin. The result is valid until the next Add.
  std::span<const std::byte> Take(size_t part) {
    Bin& bin = bins_[part];
    return {bin.begin, std::exchange(bin.next, bin.begin)};
  }

  template <class Word, class Visit>
  static void ForEach(std::span<const std::byte> taken, const Visit& visit) {
    for (size_t i = 0; i < taken.size();
         i += sizeof(NodeIndex) + sizeof(Word)) {
      NodeIndex receiver = 0;
      Word word = 0;
      std::memcpy(&receiver, &taken[i], sizeof(receiver));
      std::memcpy(&word, &taken[i + sizeof(receiver)], sizeof(word));
      visit(receiver, word);
    }
  }

 private:
  [[gnu::noinline]] void Grow(Bin& bin) {
    const size_t words = 2 * (bin.end - bin.begin) / sizeof(uint64_t) + 16;
    auto* larger = reinterpret_cast<std::byte*>(storage_.Take(words));
    bin = {larger, std::copy(bin.begin, bin.next, larger),
           larger + words * sizeof(uint64_t)};
  }

  // Many threads have thousands of bins, too many to free one by one.
  BumpStorage storage_;
  std::vector<Bin> bins_;
  uint32_t shift_ = 0;
};

}  // namespace lockstep::internal
