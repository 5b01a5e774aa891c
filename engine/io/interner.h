#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <utility>

#include <absl/container/flat_hash_set.h>
#include <absl/hash/hash.h>

#include <lockstep/engine/base/memory.h>

namespace lockstep {

// Numbers distinct keys in order of arrival. Each key is stored once, in a
// List, and the hash table holds only its number.
template <class Key, class List>
class Interner {
 public:
  Interner() = default;
  Interner(const Interner&) = delete;
  Interner& operator=(const Interner&) = delete;

  // Calls found(i, number) for each batch[i]. Thread-safe.
  template <class Found>
  void Intern(const List& batch, Found found) {
    const std::lock_guard lock(mutex_);
    for (size_t i = 0; i < batch.size(); ++i) table_.prefetch(batch[i]);
    for (size_t i = 0; i < batch.size(); ++i) {
      const Key key = batch[i];
      auto entry = table_.find(key);
      if (entry == table_.end()) {
        keys_.push_back(key);
        entry = table_.insert({static_cast<uint32_t>(keys_.size() - 1)}).first;
      }
      found(i, entry->number);
    }
  }

  // The keys by number. Frees the table.
  List TakeKeys() {
    table_ = EmptyTable();
    return std::move(keys_);
  }

 private:
  struct Entry {
    uint32_t number;
  };

  // Hashes and compares entries as the keys that they stand for.
  struct ByKey {
    using is_transparent = void;

    Key Of(Key key) const { return key; }
    Key Of(Entry entry) const { return (*keys)[entry.number]; }
    size_t operator()(auto a) const { return absl::Hash<Key>()(Of(a)); }
    bool operator()(auto a, auto b) const { return Of(a) == Of(b); }

    const List* keys;
  };

  using Table =
      absl::flat_hash_set<Entry, ByKey, ByKey, CountedAllocator<Entry>>;

  Table EmptyTable() const { return Table(0, ByKey{&keys_}, ByKey{&keys_}); }

  std::mutex mutex_;
  List keys_;
  Table table_ = EmptyTable();
};

}  // namespace lockstep
