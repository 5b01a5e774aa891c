#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/identity.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/graph/node_index.h>

namespace lockstep {

// A set of nodes as a bitmap. To a node program it is one flag per node.
// Both sides of a set operation must have the same universe. Where a
// set is too small, a function throws a Failure.
class NodeSet {
 public:
  NodeSet() = default;
  // The empty set of nodes from 0 to universe - 1.
  explicit NodeSet(NodeIndex universe)
      : words_(CeilDiv(universe, 64)), universe_(universe) {}
  static NodeSet All(NodeIndex universe);

  NodeIndex universe() const { return universe_; }
  uint64_t Count() const;
  bool Empty() const;
  std::vector<NodeIndex> Members() const;

  bool Contains(NodeIndex node) const {
    return (words_[WordOf(node)] >> (node % 64) & 1) != 0;
  }
  void Insert(NodeIndex node) { words_[WordOf(node)] |= 1ULL << (node % 64); }
  void Erase(NodeIndex node) { words_[WordOf(node)] &= ~(1ULL << (node % 64)); }
  void Clear();

  NodeSet& operator|=(const NodeSet& other);
  NodeSet& operator&=(const NodeSet& other);
  NodeSet& operator-=(const NodeSet& other);
  bool operator==(const NodeSet& other) const = default;

  // Bit i of word w is node 64w + i. Bits past the universe stay 0.
  std::span<uint64_t> words() { return words_; }
  std::span<const uint64_t> words() const { return words_; }
  const internal::Identity& identity() const { return identity_; }

 private:
  size_t WordOf(NodeIndex node) const {
    if (node / 64 >= words_.size()) [[unlikely]] {
      FailTooSmall(uint64_t{node} + 1);
    }
    return node / 64;
  }
  void RequireRoom(const NodeSet& other) const;
  [[noreturn]] void FailTooSmall(uint64_t needed) const;

  CountedVector<uint64_t> words_;
  NodeIndex universe_ = 0;
  internal::Identity identity_;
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
