#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/identity.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/graph/node_index.h>
#include <lockstep/engine/graph/page_set.h>

namespace lockstep {

namespace internal {
class SetPages;
}  // namespace internal

// A set of nodes as a bitmap. To a node program it is one flag per node.
// Both sides of a set operation must have the same universe. Where a
// set is too small, a function throws a Failure.
//
// A set remembers which of its pages (page_set.h) may have members, so the time
// of an operation follows the members and not the universe. Only making a new
// set costs a word for every 64 nodes: a loop of many thin phases should clear
// and assign to sets that it made before.
class NodeSet {
 public:
  NodeSet() = default;
  // The empty set of nodes from 0 to universe - 1.
  explicit NodeSet(NodeIndex universe)
      : words_(CeilDiv(universe, 64)),
        pages_(words_.size()),
        universe_(universe) {}
  NodeSet(const NodeSet& other);
  NodeSet(NodeSet&&) = default;
  NodeSet& operator=(const NodeSet& other);
  NodeSet& operator=(NodeSet&&) = default;
  static NodeSet All(NodeIndex universe);

  NodeIndex universe() const { return universe_; }
  uint64_t Count() const;
  bool Empty() const;
  std::vector<NodeIndex> Members() const;

  bool Contains(NodeIndex node) const {
    return (words_[WordOf(node)] >> (node % 64) & 1) != 0;
  }
  void Insert(NodeIndex node) {
    words_[WordOf(node)] |= 1ULL << (node % 64);
    pages_.Insert(node / 64 / internal::kPageWords);
  }
  void Erase(NodeIndex node) { words_[WordOf(node)] &= ~(1ULL << (node % 64)); }
  void Clear();

  NodeSet& operator|=(const NodeSet& other);
  NodeSet& operator&=(const NodeSet& other);
  NodeSet& operator-=(const NodeSet& other);
  bool operator==(const NodeSet& other) const {
    return universe_ == other.universe_ && words_ == other.words_;
  }

  // Bit i of word w is node 64w + i. Bits past the universe stay 0. Once
  // a set has lent its words for writing, it looks at all its pages for good.
  std::span<uint64_t> words() {
    if (!lent()) std::atomic_ref(lent_).store(true, std::memory_order_relaxed);
    return words_;
  }
  std::span<const uint64_t> words() const { return words_; }
  const internal::Identity& identity() const { return identity_; }

 private:
  friend class internal::SetPages;

  bool lent() const {
    return std::atomic_ref(lent_).load(std::memory_order_relaxed);
  }
  template <class Visit>
  void ForEachPage(const Visit& visit) const {
    pages_.ForEach(words_.size(), lent(), visit);
  }
  bool HasMembers(internal::Page page) const;
  size_t WordOf(NodeIndex node) const {
    if (node / 64 >= words_.size()) [[unlikely]] {
      FailTooSmall(uint64_t{node} + 1);
    }
    return node / 64;
  }
  void RequireRoom(const NodeSet& other) const;
  [[noreturn]] void FailTooSmall(uint64_t needed) const;

  CountedVector<uint64_t> words_;
  internal::PageSet pages_;  // Unless `lent_`, all other pages are zero.
  mutable bool lent_ = false;
  NodeIndex universe_ = 0;
  internal::Identity identity_;
};

// How the executor reads and writes a set page by page.
class internal::SetPages {
 public:
  // Calls visit(Page) for each page of the first `words` that may have members.
  template <class Visit>
  static void ForEach(const NodeSet& set, size_t words, const Visit& visit) {
    set.pages_.ForEach(words, set.lent(), visit);
  }
  // A page of these words may be written only between Open and Close.
  static uint64_t* Words(NodeSet& set) { return set.words_.data(); }
  static void Open(NodeSet& set, size_t page) { set.pages_.Set(page, true); }
  static void Close(NodeSet& set, size_t page) {
    set.pages_.Set(page, set.HasMembers({page, set.words_.size()}));
  }
};

inline NodeSet operator|(NodeSet a, const NodeSet& b) {
  return std::move(a |= b);
}
inline NodeSet operator&(NodeSet a, const NodeSet& b) {
  return std::move(a &= b);
}
inline NodeSet operator-(NodeSet a, const NodeSet& b) {
  return std::move(a -= b);
}

}  // namespace lockstep
