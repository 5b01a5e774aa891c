// Node-local state. An algorithm owns these arrays and passes them to a phase;
// each step then receives its own node's element of each, and nothing else:
//
//   passed              a step receives
//   PerNode<T>          T&
//   PerPort<T>          std::span<T>, one element per port
//   PerNodeList<T>      List<T> (lists.h)
//   NodeSet             Flag, or bool if the set is const
#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep {

// A node's own bit of a NodeSet.
class Flag {
 public:
  Flag(uint64_t& word, uint32_t position)
      : word_(word), bit_(uint64_t{1} << position) {}
  Flag(const Flag&) = default;
  Flag& operator=(const Flag&) = delete;

  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for a bool&.
  operator bool() const { return (word_ & bit_) != 0; }
  Flag& operator=(bool value) {
    word_ = (word_ & ~bit_) | (bit_ & -static_cast<uint64_t>(value));

    return *this;
  }

 private:
  uint64_t& word_;
  uint64_t bit_;
};

namespace internal {

inline void PrefetchLine(const void* address) {
  __builtin_prefetch(address);
  // Or GCC deletes a function that only prefetches, as one without effect.
  asm volatile("");
}

// A view may have Prefetch(node, rows), which a sparse step calls twice ahead
// of each node: first for what it can address at once, then for the rows behind
// that.
template <class T>
void PrefetchRow(std::span<T> row) {
  constexpr size_t kLine = 64;
  const auto bytes = std::as_bytes(row);
  for (size_t offset = 0; offset < std::min(bytes.size(), 6 * kLine);
       offset += kLine) {
    PrefetchLine(&bytes[offset]);
  }
  if (!bytes.empty()) PrefetchLine(&bytes.back());
}

template <class T>
struct ElementView {
  T* items;
  T& At(NodeIndex node) const { return items[node]; }
  void Prefetch(NodeIndex node, bool rows) const {
    if (!rows) PrefetchRow(std::span(items + node, 1));
  }
};

template <class T>
struct RowView {
  T* items;
  const ArcIndex* offsets;
  std::span<T> At(NodeIndex node) const {
    return {items + offsets[node], items + offsets[node + 1]};
  }
  void Prefetch(NodeIndex node, bool rows) const {
    if (rows) PrefetchRow(At(node));
  }
};

// A node as a bit of a bitmap. A loop over one word knows both parts, which the
// compiler would work out again from an index.
struct Spot {
  Spot(uint32_t word, uint32_t bit_number)
      : block(word), position(bit_number) {}
  explicit Spot(NodeIndex node) : Spot(node / 64, node % 64) {}

  // NOLINTNEXTLINE(google-explicit-constructor): most views take an index.
  operator NodeIndex() const { return 64 * block + position; }
  uint64_t bit() const { return uint64_t{1} << position; }

  uint32_t block;
  uint32_t position;
};

struct FlagView {
  uint64_t* words;
  Flag At(NodeIndex node) const { return At(Spot(node)); }
  Flag At(Spot node) const { return {words[node.block], node.position}; }
};

struct BoolView {
  const uint64_t* words;
  bool At(NodeIndex node) const { return At(Spot(node)); }
  bool At(Spot node) const { return (words[node.block] & node.bit()) != 0; }
};

// A local as the engine checks it.
struct LocalArray {
  // The kinds of local that can become an output, and the rest.
  enum class Kind { kOther, kSet, kColumn, kWideColumn, kPortMarks };
  std::string_view type;
  uint64_t nodes = ~uint64_t{0};  // How many it has room for.
  Kind kind = Kind::kOther;
  const void* data = nullptr;
  uint64_t identity = 0;              // 0 if it is not known.
  const ArcIndex* offsets = nullptr;  // Of a PerPort.
  bool describes_edges = false;       // Whether that holds weights, say.
  NodeSet* writable_set = nullptr;    // If it is a NodeSet, and not const.
};

// A local of an algorithm's own making is taken on trust.
template <class Local>
LocalArray ArrayOf(const Local& /*local*/) {
  return {};
}

template <class T>
Buffer<T> FilledBuffer(size_t size, const T& value) {
  Buffer<T> items(size);
  ParallelFor(size, 1 << 16, [&](size_t begin, size_t end) {
    std::fill(items.begin() + begin, items.begin() + end, value);
  });
  return items;
}

template <class T>
Buffer<T> DefaultBuffer(size_t size) {
  if constexpr (std::is_trivially_default_constructible_v<T>) {
    return Buffer<T>(size);
  } else {
    return FilledBuffer(size, T{});
  }
}

}  // namespace internal

// One T per node, each starting as T{}.
template <class T>
class PerNode {
 public:
  PerNode() = default;
  explicit PerNode(NodeIndex nodes)
      : items_(internal::DefaultBuffer<T>(nodes)) {}
  PerNode(NodeIndex nodes, T initial)
      : items_(internal::FilledBuffer(nodes, initial)) {}

  // All nodes' values, for placing inputs and collecting outputs between
  // phases.
  std::span<T> Collect() { return items_; }
  std::span<const T> Collect() const { return items_; }
  Buffer<T> Release() && { return std::move(items_); }

  friend internal::LocalArray ArrayOf(const PerNode& local) {
    using Kind = internal::LocalArray::Kind;
    constexpr bool kWide =
        std::is_same_v<T, uint64_t> || std::is_same_v<T, double>;
    return {"PerNode", local.items_.size(),
            std::is_same_v<T, uint32_t> ? Kind::kColumn
            : kWide                     ? Kind::kWideColumn
                                        : Kind::kOther,
            local.items_.data(), local.identity_.number()};
  }

 private:
  Buffer<T> items_;
  internal::Identity identity_;
};

// Its members only keep the compiler from saying more.
template <class T>
requires(!std::is_trivially_copyable_v<T>) class PerNode<T> {
  static_assert(std::is_trivially_copyable_v<T>,
                "a PerNode holds only plain data, so use a PerNodeList<T> in "
                "place of a vector or a string per node");

 public:
  explicit PerNode(NodeIndex nodes = 0, T initial = {});
  std::span<T> Collect() const;
};

// One T per port of each node, each starting as T{}. Network::NewPerPort makes
// one, which must not outlive the graph.
template <class T>
class PerPort {
  static_assert(std::is_trivially_copyable_v<T>,
                "a PerPort holds only plain data, so use a PerNodeList<T> in "
                "place of a vector or a string per port");

 public:
  PerPort() = default;
  // Takes one item for each arc of a graph with these offsets. They describe
  // its edges, so a virtual network refuses them.
  PerPort(std::span<const ArcIndex> offsets, Buffer<T> items)
      : items_(std::move(items)),
        offsets_(offsets.data()),
        nodes_(offsets.size() - 1),
        describes_edges_(true) {}

  // One node's values, for collecting outputs between phases.
  std::span<const T> Collect(NodeIndex node) const {
    return ViewOf(*this).At(node);
  }
  Buffer<T> Release() && { return std::move(items_); }

  friend internal::RowView<T> ViewOf(PerPort& local) {
    return {local.items_.data(), local.offsets_};
  }
  friend internal::RowView<const T> ViewOf(const PerPort& local) {
    return {local.items_.data(), local.offsets_};
  }
  friend internal::LocalArray ArrayOf(const PerPort& local) {
    using Kind = internal::LocalArray::Kind;
    return {"PerPort",
            local.nodes_,
            std::is_same_v<T, bool> ? Kind::kPortMarks : Kind::kOther,
            local.items_.data(),
            local.identity_.number(),
            local.offsets_,
            local.describes_edges_};
  }

 private:
  friend class Network;
  explicit PerPort(std::span<const ArcIndex> offsets)
      : PerPort(offsets, internal::DefaultBuffer<T>(offsets.back())) {
    describes_edges_ = false;
  }

  Buffer<T> items_;
  const ArcIndex* offsets_ = nullptr;
  size_t nodes_ = 0;
  bool describes_edges_ = false;
  internal::Identity identity_;
};

template <class T>
internal::ElementView<T> ViewOf(PerNode<T>& local) {
  return {local.Collect().data()};
}
template <class T>
internal::ElementView<const T> ViewOf(const PerNode<T>& local) {
  return {local.Collect().data()};
}
inline internal::FlagView ViewOf(NodeSet& local) {
  return {local.words().data()};
}
inline internal::BoolView ViewOf(const NodeSet& local) {
  return {local.words().data()};
}
inline internal::LocalArray ArrayOf(const NodeSet& local) {
  return {"NodeSet", local.universe(), internal::LocalArray::Kind::kSet,
          local.words().data(), local.identity().number()};
}

namespace internal {

// A local as a phase takes it. The executor keeps track of the pages of a set
// that the phase writes, so the set need not lend it its words.
template <class Local>
auto PhaseViewOf(Local& local) {
  if constexpr (std::is_same_v<Local, NodeSet>) {
    return FlagView{SetPages::Words(local)};
  } else {
    return ViewOf(local);
  }
}

template <class Local>
LocalArray PhaseArrayOf(Local& local) {
  LocalArray array = ArrayOf(std::as_const(local));
  if constexpr (std::is_same_v<Local, NodeSet>) array.writable_set = &local;
  return array;
}

}  // namespace internal

}  // namespace lockstep
