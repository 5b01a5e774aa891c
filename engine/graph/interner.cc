#include <algorithm>
#include <array>

#include <absl/hash/hash.h>

#include <lockstep/engine/base/eight_bytes.h>
#include <lockstep/engine/graph/interner.h>

namespace lockstep {

Brief Brief::OfText(std::string_view text) {
  if (text.size() > 11) return {absl::Hash<std::string_view>()(text), kHash};
  Brief brief = {.tail = static_cast<uint32_t>(text.size() + 1) << 24};
  const size_t size = text.size();
  const auto byte = [&](size_t i) -> uint64_t {
    return uint64_t{static_cast<unsigned char>(text[i])} << 8 * i;
  };
  const auto four = [&](size_t i) {
    return uint64_t{LoadFour(text.data() + i)};
  };
  // The loads overlap, so that there is no loop over the bytes.
  if (size >= 8) {
    brief.head = LoadEight(text.data());
    brief.tail |= static_cast<uint32_t>(four(size - 4) >> 8 * (12 - size));
  } else if (size >= 4) {
    brief.head = four(0) | four(size - 4) << 8 * (size - 4);
  } else if (size != 0) {
    brief.head = byte(0) | byte(size / 2) | byte(size - 1);
  }
  return brief;
}

void Interner::MakeRoom(size_t labels) {
  if (8 * labels <= 5 * slots_.size()) return;
  const uint32_t bits = CeilLog2(2 * labels);
  const Buffer<Brief> before =
      std::exchange(slots_, Buffer<Brief>(size_t{1} << bits));
  shift_ = 64 - bits;
  for (const Brief& label : before) {
    if (label.tail == 0) continue;
    size_t slot = Home(label);
    while (slots_[slot].tail != 0) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = label;
  }
}

void Interner::Keep(const Brief& label, const TextList& long_texts) {
  if (label.tail == Brief::kInteger) return magnitudes_.push_back(label.head);
  if (label.is_hash()) return texts_.push_back(long_texts[label.number]);
  std::array<char, 11> bytes = {};
  for (size_t i = 0; i < bytes.size(); ++i) {
    bytes[i] = static_cast<char>(i < 8 ? label.head >> 8 * i
                                       : label.tail >> 8 * (i - 8));
  }
  texts_.push_back({bytes.data(), (label.tail >> 24) - 1});
}

size_t Interner::NextMatch(const Brief& label, size_t slot) const {
  for (;; ++slot) {
    const Brief& held = slots_[slot &= slots_.size() - 1];
    if (held.tail == 0 ||
        (held.head == label.head && held.tail == label.tail)) {
      return slot;
    }
  }
}

// A long text takes three cache misses in turn: its slot, its place in the
// list, and its bytes. Each loop starts one of them for the whole batch.
void Interner::Locate(std::span<const Brief> batch, bool long_texts) {
  for (size_t i = 0; i < batch.size(); ++i) {
    places_[i] = Home(batch[i]);
    __builtin_prefetch(&slots_[places_[i]]);
    // The search often goes on, and so into the next cache line.
    __builtin_prefetch(slots_.data() +
                       std::min(places_[i] + 1, slots_.size() - 1));
  }
  if (!long_texts) return;
  for (size_t i = 0; i < batch.size(); ++i) {
    places_[i] = NextMatch(batch[i], places_[i]);
    const Brief& held = slots_[places_[i]];
    if (held.is_hash()) texts_.PrefetchPlace(held.number);
  }
  for (size_t i = 0; i < batch.size(); ++i) {
    const Brief& held = slots_[places_[i]];
    if (!held.is_hash()) continue;
    const std::string_view text = texts_[held.number];
    __builtin_prefetch(&text.front());
    __builtin_prefetch(&text.back());
  }
}

void Interner::Intern(std::span<Brief> batch, const TextList& long_texts) {
  const std::lock_guard lock(mutex_);
  MakeRoom(count_ + batch.size());
  places_.resize(batch.size());
  Locate(batch, long_texts.size() != 0);
  for (size_t i = 0; i < batch.size(); ++i) {
    Brief& label = batch[i];
    size_t slot = NextMatch(label, places_[i]);
    while (slots_[slot].is_hash() &&
           texts_[slots_[slot].number] != long_texts[label.number]) {
      slot = NextMatch(label, slot + 1);
    }
    if (slots_[slot].tail == 0) {
      Keep(label, long_texts);
      slots_[slot] = {label.head, label.tail, count_++};
    }
    label.number = slots_[slot].number;
  }
}

}  // namespace lockstep
