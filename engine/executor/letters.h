#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/node_index.h>
#include <lockstep/engine/model/knowledge.h>
#include <lockstep/engine/model/tuning.h>

namespace lockstep::internal {

// A message to one neighbour. Its bytes follow this header.
struct Letter {
  // The distance from one to the next, which keeps a payload's word aligned.
  static constexpr size_t Stride(size_t message_size) {
    return sizeof(Letter) + (message_size + 3) / 4 * 4;
  }

  std::byte* message() { return reinterpret_cast<std::byte*>(this + 1); }
  const std::byte* message() const {
    return reinterpret_cast<const std::byte*>(this + 1);
  }

  union {
    NodeIndex sender;
    Port port;  // In an inbox that was gathered: where it came in.
  };
  union {
    NodeIndex receiver;
    uint32_t inbox;  // Once sorting has numbered the receivers' inboxes.
  };
};

inline Letter& LetterAt(std::byte* bytes) {
  return *reinterpret_cast<Letter*>(bytes);
}
inline const Letter& LetterAt(const std::byte* bytes) {
  return *reinterpret_cast<const Letter*>(bytes);
}

// Where the inboxes of a block's nodes lie among some letters. That of the i-th
// of `nodes` goes from byte bounds[i] to byte bounds[i + 1].
struct BlockInboxes {
  // The first inbox not yet taken if `wanted`, and else an empty one.
  std::span<const std::byte> Next(bool wanted, const std::byte* letters) {
    static constexpr uint64_t kNone = 0;
    const uint64_t* begin = wanted ? bounds : &kNone;
    bounds += wanted ? 1 : 0;
    return {letters + *begin, letters + begin[wanted ? 1 : 0]};
  }

  uint64_t nodes = 0;
  uint64_t* bounds = nullptr;
};

// Some letters side by side.
using LetterBundle = std::span<std::byte>;

// The letters that one thread wrote in one step. All have the same size.
// Appending may move them.
class LetterLog {
 public:
  // Returns the room for the message.
  std::byte* Append(NodeIndex sender, NodeIndex receiver, size_t message_size) {
    const size_t stride = Letter::Stride(message_size);
    if (used_ + stride > bytes_.size()) Grow(stride);
    Letter& letter = LetterAt(&bytes_[std::exchange(used_, used_ + stride)]);
    letter.sender = sender;
    letter.receiver = receiver;
    return letter.message();
  }

  Letter& At(size_t index, size_t message_size) {
    return LetterAt(&bytes_[index * Letter::Stride(message_size)]);
  }
  size_t size(size_t message_size) const {
    return used_ / Letter::Stride(message_size);
  }
  size_t capacity_bytes() const { return bytes_.size(); }

  // Says that the next letters come from another task. Those of one task are
  // mostly in the order of their senders.
  void EndBundle() {
    if (used_ > (ends_.empty() ? 0 : ends_.back())) ends_.push_back(used_);
  }
  void ListBundles(std::vector<LetterBundle>& bundles) {
    EndBundle();
    size_t begin = 0;
    for (const size_t end : ends_) {
      bundles.emplace_back(&bytes_[begin], end - begin);
      begin = end;
    }
  }
  // Drops each letter for which keep(letter) is false.
  void KeepIf(size_t message_size, const auto& keep) {
    const size_t stride = Letter::Stride(message_size);
    const size_t end = used_;
    Clear();
    for (size_t at = 0; at < end; at += stride) {
      if (!keep(LetterAt(&bytes_[at]))) continue;
      std::memmove(&bytes_[used_], &bytes_[at], stride);
      used_ += stride;
    }
  }
  void Clear() {
    used_ = 0;
    ends_.clear();
  }

 private:
  [[gnu::noinline]] void Grow(size_t stride) {
    Buffer<std::byte> larger(2 * bytes_.size() + 64 * stride);
    std::copy_n(bytes_.data(), used_, larger.data());
    bytes_ = std::move(larger);
  }

  Buffer<std::byte> bytes_;
  size_t used_ = 0;
  std::vector<size_t> ends_;
};

// Room that is used again and again.
class Scratchpad {
 public:
  // Only the first `kept` bytes survive if it has to grow.
  std::byte* Take(size_t bytes, size_t kept = 0) {
    if (bytes > bytes_.size()) [[unlikely]] {
      Grow(bytes, kept);
    }
    return bytes_.data();
  }
  void Shrink(size_t most_bytes = kLargeBuffer) {
    if (bytes_.size() > most_bytes) bytes_ = {};
  }

 private:
  [[gnu::noinline]] void Grow(size_t bytes, size_t kept) {
    if (kept == 0) bytes_ = {};
    Buffer<std::byte> larger(bytes + bytes / 4);
    std::copy_n(bytes_.data(), kept, larger.data());
    bytes_ = std::move(larger);
  }

  Buffer<std::byte> bytes_;
};

}  // namespace lockstep::internal
