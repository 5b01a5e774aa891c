#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/node_index.h>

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

  NodeIndex sender;  // In a gathered inbox, the port instead.
  NodeIndex receiver;
};

inline Letter& LetterAt(std::byte* bytes) {
  return *reinterpret_cast<Letter*>(bytes);
}
inline const Letter& LetterAt(const std::byte* bytes) {
  return *reinterpret_cast<const Letter*>(bytes);
}

// The letters that one thread wrote in one step. All have the same size.
// Appending may move them.
class LetterLog {
 public:
  // Returns the room for the message.
  std::byte* Append(NodeIndex sender, NodeIndex receiver, size_t message_size) {
    const size_t stride = Letter::Stride(message_size);
    if ((size_ + 1) * stride > bytes_.size()) Grow(stride);
    Letter& letter = At(size_++, message_size);
    letter = {sender, receiver};
    return letter.message();
  }

  Letter& At(size_t index, size_t message_size) {
    return LetterAt(&bytes_[index * Letter::Stride(message_size)]);
  }
  const std::byte* data() const { return bytes_.data(); }
  size_t size() const { return size_; }
  void Clear() { size_ = 0; }
  size_t capacity_bytes() const { return bytes_.size(); }

 private:
  [[gnu::noinline]] void Grow(size_t stride) {
    Buffer<std::byte> larger(2 * bytes_.size() + 64 * stride);
    std::copy_n(bytes_.data(), size_ * stride, larger.data());
    bytes_ = std::move(larger);
  }

  Buffer<std::byte> bytes_;
  size_t size_ = 0;
};

// Room that is used again and again, and keeps no content when it grows.
class Scratchpad {
 public:
  std::byte* Take(size_t bytes) {
    if (bytes > bytes_.size()) [[unlikely]] {
      Grow(bytes);
    }
    return bytes_.data();
  }
  size_t capacity_bytes() const { return bytes_.size(); }

 private:
  [[gnu::noinline]] void Grow(size_t bytes) {
    bytes_ = {};
    bytes_ = Buffer<std::byte>(bytes + bytes / 4);
  }

  Buffer<std::byte> bytes_;
};

}  // namespace lockstep::internal
