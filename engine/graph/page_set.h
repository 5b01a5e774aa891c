#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include <absl/container/inlined_vector.h>

#include <lockstep/engine/base/bits.h>

namespace lockstep::internal {

// A bitmap of nodes is cut into pages of 64 words, which is 4,096 nodes. Work
// on a few nodes then touches only their pages, however large the graph is.
inline constexpr size_t kPageWords = 64;

// The words of one page. The last page of a bitmap may be short.
struct Page {
  Page(size_t page_number, size_t bitmap_words)
      : number(page_number),
        begin(page_number * kPageWords),
        end(std::min(begin + kPageWords, bitmap_words)) {}

  size_t number;
  size_t begin;
  size_t end;
};

// Some pages of a bitmap, as one bit for each.
class PageSet {
 public:
  PageSet() = default;
  explicit PageSet(size_t bitmap_words)
      : bits_(CeilDiv(bitmap_words, 64 * kPageWords)) {}

  bool Contains(size_t page) const {
    return (bits_[page / 64] >> (page % 64) & 1) != 0;
  }
  // Alone among these functions, it may be called by several threads at once.
  void Insert(size_t page) {
    const std::atomic_ref word(bits_[page / 64]);
    const uint64_t bit = uint64_t{1} << (page % 64);
    if ((word.load(std::memory_order_relaxed) & bit) == 0) {
      word.fetch_or(bit, std::memory_order_relaxed);
    }
  }
  void Set(size_t page, bool member) {
    const uint64_t bit = uint64_t{1} << (page % 64);
    bits_[page / 64] = (bits_[page / 64] & ~bit) | (member ? bit : 0);
  }
  void SetAll(bool member) {
    std::fill(bits_.begin(), bits_.end(), member ? ~uint64_t{0} : 0);
  }

  // The pages of `a` that `b` has too.
  friend PageSet operator&(PageSet a, const PageSet& b) {
    for (size_t i = 0; i < a.bits_.size(); ++i) {
      a.bits_[i] &= i < b.bits_.size() ? b.bits_[i] : 0;
    }
    return a;
  }

  // Whether test(Page) holds for a member among the first `bitmap_words` words.
  // With `all`, every page counts as a member. Pages come in order, and `test`
  // may remove the one that it gets.
  template <class Test>
  bool Any(size_t bitmap_words, bool all, const Test& test) const {
    for (size_t i = 0; i < bits_.size(); ++i) {
      for (uint64_t rest = all ? ~uint64_t{0} : bits_[i]; rest != 0;
           rest &= rest - 1) {
        const Page page(64 * i + LowestBit(rest), bitmap_words);
        if (page.begin >= bitmap_words) return false;
        if (test(page)) return true;
      }
    }
    return false;
  }
  template <class Visit>
  void ForEach(size_t bitmap_words, bool all, const Visit& visit) const {
    Any(bitmap_words, all, [&](Page page) {
      visit(page);
      return false;
    });
  }

 private:
  absl::InlinedVector<uint64_t, 4> bits_;
};

}  // namespace lockstep::internal
