// Node-local state whose size differs from node to node.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/base/bump_storage.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/node_index.h>
#include <lockstep/engine/model/locals.h>

namespace lockstep {

namespace internal {

template <class T>
struct ListHeader {
  T* items;
  uint32_t size;
  uint32_t capacity;
};

struct alignas(128) ListStorage : BumpStorage {};

// Room for `count` items in the calling thread's storage. Throws a limit
// Failure.
void* TakeListRoom(ListStorage* storage, size_t count, size_t item_size);

}  // namespace internal

// A node's own list, as a step receives it. Growing may move the items.
template <class T>
class List {
 public:
  List(internal::ListHeader<T>& header, internal::ListStorage* storage)
      : header_(header), storage_(storage) {}

  size_t size() const { return header_.size; }
  bool empty() const { return header_.size == 0; }
  T* data() const { return header_.items; }
  T* begin() const { return header_.items; }
  T* end() const { return header_.items + header_.size; }
  T& operator[](size_t i) const { return header_.items[i]; }
  std::span<T> span() const { return {begin(), size()}; }

  // New items are T{}. Takes no more room than it must, and gives none back.
  void Resize(size_t size) const {
    if (size > header_.capacity) Move(size);
    if (size > header_.size) std::fill(end(), begin() + size, T{});
    header_.size = static_cast<uint32_t>(size);
  }
  void Clear() const { header_.size = 0; }
  void Assign(std::span<const T> items) const {
    Clear();
    if (items.size() > header_.capacity) Move(items.size());
    std::copy(items.begin(), items.end(), begin());
    header_.size = static_cast<uint32_t>(items.size());
  }

  // Adds `count` items at the end, with room to spare, and returns them unset.
  T* Extend(size_t count) const {
    if (size() + count > header_.capacity) Move(2 * size() + count);
    header_.size += static_cast<uint32_t>(count);
    return end() - count;
  }
  void PushBack(const T& item) const { *Extend(1) = item; }

 private:
  void Move(size_t capacity) const {
    T* items =
        static_cast<T*>(internal::TakeListRoom(storage_, capacity, sizeof(T)));
    std::copy(begin(), end(), items);
    header_.items = items;
    header_.capacity = static_cast<uint32_t>(capacity);
  }

  internal::ListHeader<T>& header_;
  internal::ListStorage* storage_;
};

// A list per node, each starting empty, all in a few flat arrays. A step
// receives a List<T>, or a std::span<const T> if this is const.
template <class T>
class PerNodeList {
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= 8);

 public:
  PerNodeList() = default;
  explicit PerNodeList(NodeIndex nodes)
      : headers_(nodes), storage_(ThreadCount()) {}

  // One node's list, for placing inputs and collecting outputs between phases.
  List<T> Collect(NodeIndex node) { return ViewOf(*this).At(node); }
  std::span<const T> Collect(NodeIndex node) const {
    return ViewOf(*this).At(node);
  }

  struct ConstView {
    const internal::ListHeader<T>* headers;
    std::span<const T> At(NodeIndex node) const {
      return {headers[node].items, headers[node].size};
    }
    void Prefetch(NodeIndex node, bool rows) const {
      if (!rows) return internal::PrefetchLine(headers + node);
      // A list that was emptied is about to be filled again.
      internal::PrefetchRow(std::span(
          headers[node].items,
          std::max(headers[node].size, std::min(headers[node].capacity, 1U))));
    }
  };
  struct View {
    internal::ListHeader<T>* headers;
    internal::ListStorage* storage;
    List<T> At(NodeIndex node) const { return {headers[node], storage}; }
    void Prefetch(NodeIndex node, bool rows) const {
      ConstView{headers}.Prefetch(node, rows);
    }
  };
  friend View ViewOf(PerNodeList& local) {
    return {local.headers_.data(), local.storage_.data()};
  }
  friend ConstView ViewOf(const PerNodeList& local) {
    return {local.headers_.data()};
  }
  friend internal::LocalArray ArrayOf(const PerNodeList& local) {
    return {"PerNodeList", local.headers_.size()};
  }

 private:
  Buffer<internal::ListHeader<T>> headers_;
  std::vector<internal::ListStorage> storage_;
};

}  // namespace lockstep
